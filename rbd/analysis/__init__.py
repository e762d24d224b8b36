"""Questions put to the methods."""
