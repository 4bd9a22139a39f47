"""Checking workbooks and reports: `verify`, `diff`, `listing` and `selftest`."""
