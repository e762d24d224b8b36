"""The Boolean side of a model: independent parts, gates and decision diagrams. It knows no time."""
