"""Temperature logs, as loggers and plant historians export them."""
