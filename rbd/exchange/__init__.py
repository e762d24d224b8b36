"""One folder for each outside format, reading and writing."""
