"""What any method may use."""
