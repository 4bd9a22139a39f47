"""Reading and evaluating any spreadsheet. This package knows nothing about EQ or records."""
