"""The Portfolio tab."""
