"""Questions about tests and parameters: curves, sweeps, limits and stroke tests."""
