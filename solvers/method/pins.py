"""A first plan that holds the pinned stays, or the fewest rows that cannot be held together."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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


def _fewest_days(problem: Problem, grid: Grid, vessel: int) -> Grid | None:
    offer, nothing = contribution_of(problem, grid, vessel, problem.limit_days[vessel]), np.zeros(problem.fishery_count)
    rest = np.where(np.isfinite(offer.day_gain), -1.0, -np.inf)
    return best_year_within(replace(offer, day_gain=rest, sea_day=0.0, price=nothing, room_t=nothing, floor_t=nothing))


def _by_milp(problem: Problem) -> Grid | None:
    """For stays that fit one by one, and clash only once they are stretched to whole stints."""
    from ..milp.adapter import Solver
    from ..milp.roads import whole_model

    model = whole_model(problem, np.flatnonzero(problem.must_fish).tolist())
    model.maximise(0)
    outcome = Solver(model).solve(_MILP_EFFORT, 1.0)
    if not outcome.found and outcome.bound > -np.inf:
        raise NoPlanError(msg("No plan that holds all the pinned stays was found. Pin fewer, or whole stints."))
    return model.grid() if outcome.found else None


def least_grid(problem: Problem) -> Grid | None:
    """The vessels that must fish, for as few days as they can; None if they cannot."""
    obliged = np.flatnonzero(problem.must_fish).tolist()
    if (problem.pinned & ~problem.open.any(axis=1)).any():
        return None
    grid = pinned_days_only(problem)
    if problem.vessels_on_road(grid).max(initial=0) > problem.capacity:
        return None
    if any(YearFinder(problem, v).best(np.zeros(problem.open.shape[1:])).gain == -np.inf for v in obliged):
        return None
    for vessel in obliged:
        grid[vessel] = AWAY
        if (row := _fewest_days(problem, grid, vessel)) is None:
            return _by_milp(problem)
        grid[vessel] = row
    return grid


def _only(case: Case, pins: Sequence[Pin], vessels: set[str]) -> Case:
    return replace(
        case,
        pins=tuple(pins),
        vessels={name: vessel for name, vessel in case.vessels.items() if name in vessels},
        absences=tuple(absence for absence in case.absences if absence.vessel in vessels),
        actuals=tuple(actual for actual in case.actuals if actual.vessel in vessels),
    )


def _stay(pin: Pin) -> Entry:
    return Entry.stay(pin.vessel, pin.start, pin.end, pin.zone, pin.species, pin.road)


def _without_spare_rows(pins: list[Pin], clash: Callable[[Sequence[Pin]], bool]) -> list[Pin]:
    for pin in list(pins):
        if clash(rest := [other for other in pins if other is not pin]):
            pins = rest
    return pins


def _clashes(case: Case, clash: Callable[[Sequence[Pin]], bool]) -> Iterator[Sequence[Pin]]:
    """The smallest clash among each vessel's own rows, and a road that the rows overfill."""
    by_vessel, on_road = defaultdict(list), defaultdict[object, dict[str, Pin]](dict)
    for pin in case.pins:
        by_vessel[pin.vessel].append(pin)
        for day in _stay(pin).dates() if pin.road is not None else ():
            on_road[pin.fishery, pin.road, day][pin.vessel] = pin
    for own in filter(clash, by_vessel.values()):
        subsets = (subset for size in range(1, len(own) + 1) for subset in combinations(own, size))
        yield next((subset for subset in islice(subsets, _MOST_SUBSETS) if clash(subset)), ()) or _without_spare_rows(
            own, clash
        )
    crowds = (list(there.values())[: len(case.factors) + 1] for there in on_road.values())
    yield from islice(filter(clash, (crowd for crowd in crowds if len(crowd) > len(case.factors))), 1)


def _why(case: Case, pins: Sequence[Pin]) -> Message:
    """What the replay says of the stays as they stand. A stay may be shorter than a stint, so that is no reason."""
    stays = [entry for own in Plan(tuple(map(_stay, pins))).by_vessel().values() for entry in joined(own)]
    violations = replay(replace(case, pins=()), Plan(tuple(stays))).violations
    reasons = (violation.message for violation in violations if violation.rule != "min_stint")
    return next(reasons, None) or msg("No stints that keep the rules fit around those days.")


def start_grid(encoding: Encoding) -> Grid:
    """A valid grid to start from. Raises UsageError, naming the rows, if the pinned stays allow none."""
    if (grid := least_grid(encoding.problem)) is not None:
        return grid
    case = encoding.case

    def clash(pins: Sequence[Pin]) -> bool:
        return least_grid(encoding.for_case(_only(case, pins, {pin.vessel for pin in pins})).problem) is None

    def clash_with_fleet(pins: Sequence[Pin]) -> bool:
        return least_grid(encoding.for_case(replace(case, pins=tuple(pins))).problem) is None

    pins = min(_clashes(case, clash), key=len, default=None) or _without_spare_rows(list(case.pins), clash_with_fleet)
    rows = ", ".join(f"{pin.row or case.pins.index(pin) + 2} ({pin.vessel})" for pin in pins)
    raise UsageError(
        nmsg(
            "Pinned: {n} row cannot be kept: {rows}. {why} Change or delete it.",
            "Pinned: {n} rows cannot be kept together: {rows}. {why} Change or delete one of them.",
            len(pins),
            rows=rows,
            why=_why(case, pins),
        )
    )
