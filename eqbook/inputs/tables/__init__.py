"""Finding tables in a grid, reading their rows, and merging those of several files."""
