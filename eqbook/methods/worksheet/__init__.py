"""The worksheet: what is required of a piece of equipment, against what is demonstrated."""
