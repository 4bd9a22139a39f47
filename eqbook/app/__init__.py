"""The page: eqbook in a browser, for people who do not use a terminal.

`server` starts and stops it, `guards` admits requests, and `pages` answers them. Slow tasks are
functions in `work`. `jobs` keeps track of them, and a `worker` process runs them.
"""
