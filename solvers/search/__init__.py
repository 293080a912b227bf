"""The day-level search: simulated annealing in a kernel that Numba compiles on first use."""
