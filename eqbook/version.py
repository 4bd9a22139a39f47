"""The version of the program, and of the record format that it writes."""

__version__ = "0.1.0"

FORMAT_VERSION = 1
