"""The validated, immutable model. It knows no syntax and no method."""
