"""Workers, the clock and budgets."""
