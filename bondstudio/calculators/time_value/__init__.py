"""The Time value tab: a module for each of its modes."""
