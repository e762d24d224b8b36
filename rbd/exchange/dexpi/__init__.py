"""P&IDs in DEXPI XML, read as piping."""
