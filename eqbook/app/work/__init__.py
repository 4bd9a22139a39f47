"""What a worker does: the commands' own functions, with an outcome that a page can show."""
