"""Turning declared sheets into a workbook. Nothing here knows of EQ."""
