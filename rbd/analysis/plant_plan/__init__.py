"""The cheapest proof test intervals for a whole plant. docs/test-plans.md gives the rules."""
