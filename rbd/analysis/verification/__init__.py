"""Requirements, and the verdicts on them."""
