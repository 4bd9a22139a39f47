"""The sheets that every record has around those of its methods, and the templates."""
