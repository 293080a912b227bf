"""The default method as a loop, with its stages, the best plan so far and its tuning."""
