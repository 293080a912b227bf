"""The day-level search: simulated annealing in a kernel that Numba compiles on first use.

``annealing.py`` runs the schedule of ``cooling.py`` on the arrays of ``state.py``. At each step ``move_loops.py`` picks
a move, the move edits a few vessels' years, and ``kernel.py`` evaluates the result and then accepts or undoes it.

A compiled function that takes the whole ``state`` is inlined wherever it is called, and each copy takes time to
compile. That is why small helpers take records instead, and why a loop sometimes stands where two calls would do.
"""
