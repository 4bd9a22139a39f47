"""Code that any method may use."""
