"""What the rows of Actuals say about the days that have gone by."""
