"""Questions to a folder of records. The folder is the database: nothing is written into it."""
