"""What the first rows of a log say: its header, its times and the role of each column."""
