"""Bond Studio: bond arithmetic that shows its working."""

__version__ = "1.0.0"
