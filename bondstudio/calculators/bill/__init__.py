"""The Bill tab."""
