"""The Curve tab."""
