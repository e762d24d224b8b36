"""Results as text, JSON, tables and pictures. Views compute nothing."""
