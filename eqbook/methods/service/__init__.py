"""What items and parts share: the conditions of their service, and their date to replace."""
