"""Turning declared sheets into a workbook. This package knows nothing about EQ."""
