"""Reading and evaluating any spreadsheet. Nothing here knows of EQ or of records."""
