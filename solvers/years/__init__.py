"""A vessel's year as a path through the days."""
