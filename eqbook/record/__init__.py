"""The record, declared as named formulas. Nothing here has an address or computes a result."""
