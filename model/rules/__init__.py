"""The judge: a function for each rule, and the day-by-day replay."""
