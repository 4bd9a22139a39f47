"""The input tables, and the readers that turn files into validated DataFrames."""
