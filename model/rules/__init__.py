"""This package is the judge of plans. It has a function for each rule, and the day-by-day replay."""
