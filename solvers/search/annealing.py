"""Runs the compiled search through a cooling schedule, and reports the plans that it finds."""

from collections.abc import Callable

from ...model.problem import Grid
from ..encoding import any_problem
from ..runtime.budget import MOVES_PER_UNIT, Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import CannotLoadError, Report
from ..years.best import load_compiled_path
from .cooling import Cooling, Ramp
from .packing import can_search, empty_state, grid_of, put_plan
from .pay import steering, weighted
from .state import CURRENT, State

# A batch is one call of the compiled loop, at one temperature.
_MOST_MOVES_PER_BATCH = 10_000
_FEWEST_MOVES_PER_BATCH = 100
_FEWEST_BATCHES = 50
_BATCHES_PER_REPORT = 15


def current_pay(state: State) -> float:
    """Give what the search pays for its whole current plan, in order to choose between lanes."""
    run = state.run[0]
    all_steering = sum(steering(quota, quota["hauled_t"][CURRENT]) for quota in state.quotas)
    return float(weighted(run, run["score"]) + all_steering)


def move_loop(*, flexible: bool) -> Callable[[State, int, float], None]:
    """Import Numba, and give the compiled function that tries a number of moves at a temperature."""
    try:
        from . import move_loops
    except (ImportError, OSError) as error:
        raise CannotLoadError(str(error) or repr(error)) from error
    return move_loops.try_voyage_moves if flexible else move_loops.try_stint_moves


def load_compiled(*, report: Report) -> None:
    """Load all that does not depend on the case, and compile nothing."""
    load_compiled_path(any_problem(), compiling=False)
    move_loop(flexible=False)


def warm_up(*, flexible: bool, report: Report) -> None:
    """Load the kernel, or compile it on first use."""
    try_moves = move_loop(flexible=flexible)
    try_moves(empty_state(any_problem(), 0), 0, 1.0)


def cool(cooling: Cooling, state: State, leg: tuple[float, float], effort: Effort, go_on: Callable[[], bool]) -> None:
    """Run one leg of the schedule on the state. The whole schedule is the leg from 0 to 1."""
    try_moves = move_loop(flexible=cooling.problem.flexible)
    try_moves(state, 0, 1.0)  # a worker's first call loads the kernel, which is no part of the schedule
    budget = Budget(effort)
    moves_per_batch = int(effort.amount * MOVES_PER_UNIT / _FEWEST_BATCHES)
    moves_per_batch = min(_MOST_MOVES_PER_BATCH, max(_FEWEST_MOVES_PER_BATCH, moves_per_batch))
    batches = 0
    while budget.left.amount > 0:
        progress = Ramp(*leg).linear(budget.spent / effort.amount)
        cooling.set_pay(state, progress)
        try_moves(state, moves_per_batch, cooling.temperature(progress))
        budget.charge(moves_per_batch / MOVES_PER_UNIT)
        batches += 1
        if batches % _BATCHES_PER_REPORT == 0 and not go_on():
            break


def anneal(
    cooling: Cooling, start: Grid, leg: tuple[float, float], seed: int, effort: Effort, *, report: Report
) -> StepResult:
    """Run one leg of the schedule from a plan. Give the best plan seen, and the one that the leg ends on."""
    problem = cooling.searched_problem
    if not can_search(problem, start):
        return StepResult()
    state = empty_state(problem, seed)
    put_plan(state, problem, start)
    reported_score = state.run["best_score"].copy()

    def report_any_better_plan() -> bool:
        if (reported_score == state.run["best_score"]).all():
            return report(None)
        reported_score[:] = state.run["best_score"]
        return report(StepResult(grid_of(problem, state.best_years)))

    cool(cooling, state, leg, effort, report_any_better_plan)
    latest = grid_of(problem, state.years)
    return StepResult(grid_of(problem, state.best_years), latest=latest, pay=current_pay(state))
