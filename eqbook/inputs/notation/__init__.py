"""Parsing numbers, dates and units as people write them."""
