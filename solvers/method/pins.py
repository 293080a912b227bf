"""Finds a first plan that holds the pinned stays, or else the fewest rows of Pinned that cannot be held together."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations, islice

import numpy as np

from ...language import Message, msg, nmsg
from ...model.case import Case
from ...model.errors import NoPlanError, UsageError
from ...model.events import Pin
from ...model.plan import Entry, Plan, joined
from ...model.problem import AWAY, Grid, Problem
from ...model.rules.replay import replay
from ..encoding import Encoding
from ..runtime.budget import Effort
from ..years.best import YearFinder
from ..years.contribution import contribution_of, pinned_days_only
from ..years.within import best_year_within

_MOST_SUBSETS = 2000
_MILP_EFFORT = Effort(10.0)
_FIRST_DATA_ROW = 2

_ClashTest = Callable[[Sequence[Pin]], bool]
"""Says whether no plan holds these pins."""


def _year_of_fewest_days(problem: Problem, grid: Grid, vessel: int) -> Grid | None:
    real = contribution_of(problem, grid, vessel, problem.limit_days[vessel])
    nothing = np.zeros(problem.fishery_count)
    every_day_costs = np.where(np.isfinite(real.day_gain), -1.0, -np.inf)
    return best_year_within(
        replace(real, day_gain=every_day_costs, sea_day_gain=0.0, price=nothing, room_t=nothing, floor_t=nothing)
    )


def _grid_by_milp(problem: Problem) -> Grid | None:
    """This settles stays that fit one by one, and may clash only once they are stretched to whole stints."""
    from ..milp.adapter import Solver
    from ..milp.whole import whole_model

    model = whole_model(problem, np.flatnonzero(problem.must_fish).tolist())
    model.maximise(0)
    outcome = Solver(model).solve(_MILP_EFFORT, 1.0)
    if outcome.has_solution:
        return model.grid()
    if outcome.bound > -np.inf:  # time ran out before a clash was proven
        raise NoPlanError(msg("No plan that holds all the pinned stays was found. Pin fewer, or whole stints."))
    return None


def least_grid(problem: Problem) -> Grid | None:
    """Send out only the vessels that must fish, for as few days as they can. Return None if they cannot."""
    vessels = np.flatnonzero(problem.must_fish).tolist()
    grid = pinned_days_only(problem)
    is_pinned_on_a_closed_day = (problem.pinned & ~problem.open.any(axis=1)).any()
    if is_pinned_on_a_closed_day or problem.overfills_a_road(grid):
        return None
    no_gain = np.zeros((problem.road_count, problem.day_count))
    if any(YearFinder(problem, vessel).best(no_gain).gain == -np.inf for vessel in vessels):
        return None
    for vessel in vessels:
        grid[vessel] = AWAY
        row = _year_of_fewest_days(problem, grid, vessel)
        if row is None:
            return _grid_by_milp(problem)
        grid[vessel] = row
    return grid


def _with_only(case: Case, pins: Sequence[Pin]) -> Case:
    """Cut the case down to these pins and their vessels."""
    vessels = {pin.vessel for pin in pins}
    return replace(
        case,
        pins=tuple(pins),
        vessels={name: vessel for name, vessel in case.vessels.items() if name in vessels},
        absences=tuple(absence for absence in case.absences if absence.vessel in vessels),
        actuals=tuple(actual for actual in case.actuals if actual.vessel in vessels),
    )


def _stay(pin: Pin) -> Entry:
    return Entry.stay(pin.vessel, pin.start, pin.end, pin.zone, pin.species, pin.road)


def _irreducible_clash(pins: list[Pin], clashes: _ClashTest) -> list[Pin]:
    """Drop each pin without which the rest still clash."""
    for pin in list(pins):
        others = [other for other in pins if other is not pin]
        if clashes(others):
            pins = others
    return pins


def _smallest_clash(pins: list[Pin], clashes: _ClashTest) -> Sequence[Pin]:
    smallest_first = (subset for size in range(1, len(pins) + 1) for subset in combinations(pins, size))
    for subset in islice(smallest_first, _MOST_SUBSETS):
        if clashes(subset):
            return subset
    return _irreducible_clash(pins, clashes)


def _simple_clashes(case: Case, clashes: _ClashTest) -> Iterator[Sequence[Pin]]:
    """Give the smallest clash among each vessel's own pins, and then the pins that overfill one road."""
    by_vessel: dict[str, list[Pin]] = defaultdict(list)
    by_road_day: dict[tuple[str, str, date], dict[str, Pin]] = defaultdict(dict)
    for pin in case.pins:
        by_vessel[pin.vessel].append(pin)
        if pin.road is not None:
            for day in _stay(pin).dates():
                by_road_day[pin.fishery, pin.road, day][pin.vessel] = pin
    for pins in by_vessel.values():
        if clashes(pins):
            yield _smallest_clash(pins, clashes)
    capacity = len(case.factors)
    for on_road in by_road_day.values():
        one_too_many = list(on_road.values())[: capacity + 1]
        if len(one_too_many) > capacity and clashes(one_too_many):
            yield one_too_many
            return


def _reason_for_clash(case: Case, pins: Sequence[Pin]) -> Message:
    """Ask the replay about the stays as they stand. A stay may be shorter than a stint, so that is no reason."""
    by_vessel = Plan(tuple(map(_stay, pins))).by_vessel()
    stays = [entry for entries in by_vessel.values() for entry in joined(entries)]
    for violation in replay(replace(case, pins=()), Plan(tuple(stays))).violations:
        if violation.rule != "min_stint":
            return violation.message
    return msg("No stints that keep the rules fit around those days.")


def start_grid(encoding: Encoding) -> Grid:
    """Find a valid grid to start from. If the pinned stays allow none, raise a UsageError that names their rows."""
    grid = least_grid(encoding.problem)
    if grid is not None:
        return grid
    case = encoding.case

    def clash_alone(pins: Sequence[Pin]) -> bool:
        return least_grid(encoding.for_case(_with_only(case, pins)).problem) is None

    def clash_in_the_fleet(pins: Sequence[Pin]) -> bool:
        return least_grid(encoding.for_case(replace(case, pins=tuple(pins))).problem) is None

    pins = min(_simple_clashes(case, clash_alone), key=len, default=None)
    if not pins:
        pins = _irreducible_clash(list(case.pins), clash_in_the_fleet)
    rows = ", ".join(f"{pin.row or case.pins.index(pin) + _FIRST_DATA_ROW} ({pin.vessel})" for pin in pins)
    raise UsageError(
        nmsg(
            "Pinned: {n} row cannot be kept: {rows}. {why} Change or delete it.",
            "Pinned: {n} rows cannot be kept together: {rows}. {why} Change or delete one of them.",
            len(pins),
            rows=rows,
            why=_reason_for_clash(case, pins),
        )
    )
