"""How sure a figure is. docs/uncertainty.md gives the rules."""
