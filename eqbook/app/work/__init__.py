"""The tasks that a worker runs. Each returns what one page shows."""
