"""The page: eqbook in a browser, for those who never open a terminal.

`server` starts and stops it, `guards` admits requests, and `pages` answers them. What takes time is
a function in `work`, which one of the `jobs` has a `worker` process do.
"""
