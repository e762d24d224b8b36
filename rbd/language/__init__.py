"""Text to declarations, and models back to text."""
