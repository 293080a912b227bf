"""``python -m trawlplan.solvers.search`` compiles all that Numba runs now, so that the first plan need not wait."""

import sys
from functools import partial

from ..milp.loading import load
from ..runtime.cores import default_threads
from ..runtime.windows import without_search
from ..runtime.workers import Task, hired
from .annealing import warm_up

with hired(min(2, default_threads())) as pool:
    compile_stint_moves = partial(warm_up, flexible=False)
    compile_best_path = partial(load, best_path=True, compiling=True)
    compile_voyage_moves = partial(warm_up, flexible=True)
    tasks = [pool.submit(Task(step)) for step in (compile_stint_moves, compile_best_path, compile_voyage_moves)]
    while not all(task.done for task in tasks):
        pool.listen(1.0)
    if pool.cannot_load:
        print(without_search(pool.cannot_load), file=sys.stderr)
    raise SystemExit(pool.failures[0] if pool.failures else 0)
