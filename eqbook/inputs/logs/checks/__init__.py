"""Testing how a log is read against its data. A misfit is refused, or asked about."""
