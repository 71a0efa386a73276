"""Text to value and back: numbers, 32nds, dates and terms, as people write them."""
