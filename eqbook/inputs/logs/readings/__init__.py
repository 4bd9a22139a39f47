"""Reading all rows of a log, and finding the valid readings of each sensor."""
