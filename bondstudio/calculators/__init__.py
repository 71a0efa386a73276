"""One calculator for each tab: frozen inputs in, a Report out."""
