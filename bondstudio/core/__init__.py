"""The arithmetic. Rates are fractions, prices are per 100, and today is never asked for."""
