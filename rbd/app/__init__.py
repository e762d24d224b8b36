"""The workbench. Only ``server`` and ``page`` know of NiceGUI; the rest is its state and its rules."""
