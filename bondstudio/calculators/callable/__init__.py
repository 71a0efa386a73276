"""The Callable tab."""
