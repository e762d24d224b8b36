"""NetworkX graphs as a way in."""
