"""What items and parts have in common: service conditions, and the replacement date."""
