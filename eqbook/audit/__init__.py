"""Checking workbooks. Nothing here knows a method, or how any sheet is laid out."""
