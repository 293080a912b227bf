"""The one door to the solvers: a situation and what is asked of it go in, and results come out.

``solve`` plans a case. A study that asks several things opens ``planning`` and puts its requests to the planner::

    with planning(Situation(case), options) as planner:
        whole_fleet = planner.spending(0.5).plan()
        start = planner.draft(whole_fleet.plan).without("Alpha")
        draft = planner.improve(Request(start, held=["Alpha"]))
        without_alpha = planner.result(draft)
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..language import Message, msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.history.history import History
from ..model.plan import Plan
from ..model.result import Method, Options, Result, Status
from ..model.rules.approval import approved_for
from ..model.situation import Situation, options_for
from .answers.draft import Draft
from .answers.planner import Planner
from .answers.progress import Progress, ProgressTeller, Watcher
from .answers.request import Request
from .answers.results import with_best_plan
from .encoding import Encoding
from .explain.shortfalls import explained
from .method.loading import load_for, start_workers
from .method.options import check_options, options_for_constraints, require_monthly_model
from .method.pins import start_grid
from .method.proof import Proof
from .milp.constraints import Constraints
from .milp.export import model_file
from .milp.whole import is_too_large_for_monthly_model
from .runtime.batch import Finished, batch_runner, run_job
from .runtime.budget import Budget
from .runtime.clock import running_clock
from .runtime.cores import hire_cores

__all__ = [
    "Draft",
    "Planner",
    "Progress",
    "Proof",
    "Request",
    "Watcher",
    "check_pins",
    "explained",
    "exported_model",
    "planning",
    "solve",
    "solve_variants",
    "start_workers",
]

_FINISH_S = 0.2
_FINISH_S_PER_STINT = 0.002
"""It takes this long to lay out, replay and explain a plan. A voyage counts as one stint, and a flexible one as two."""
_SHARE_FOR_A_COST = 0.25
"""This share of the time goes to a plan without the floors, and as much to one with road changes free."""
_BASE_SHARE = 0.45
"""Among variants, the case as it stands gets at least this share of the time, since the others start from its plan."""
_EXCHANGE_S_PER_VESSEL = 0.005
"""It takes this long to try the variants' plans on one another."""


def _finishing_s(case: Case) -> float:
    voyages = sum(case.type_of(vessel).max_voyages for vessel in case.vessels)
    stints = 2 * voyages if case.flexible_voyages else voyages
    return _FINISH_S + _FINISH_S_PER_STINT * stints


@contextmanager
def planning(
    situation: Situation,
    options: Options,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
    constraints: Constraints | None = None,
) -> Iterator[Planner]:
    """Give a planner that stops early enough to finish a result, and to leave ``spare_s``, within the time limit.

    Inside the block Ctrl-C ends the work with the best plan so far. The objective is the situation's.
    """
    options = replace(options, objective=situation.objective)
    with running_clock(options.time_limit_s - spare_s - _finishing_s(situation.case)) as clock:
        check_options(situation.case, options)
        with hire_cores(options, clock) as cores:
            encoding = Encoding.of(situation, options)
            if constraints is not None:
                require_monthly_model(encoding.problem)
            load_for(cores, encoding.problem)
            teller = ProgressTeller(progress, cores, encoding)
            yield Planner(cores, encoding, teller, Budget(cores.effort()), constraints, situation.history)


def solve(
    case: Case,
    options: Options | None = None,
    *,
    start: Plan | None = None,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
    constraints: Callable[[Any], object] | None = None,
) -> Result:
    """Plan the whole year. A time limit or Ctrl-C returns the best plan so far.

    With no options it stops early, and plans for the objective that the case or ``start`` asks for.

    ``start`` is a plan to improve on, which may be of a case that differs. ``spare_s`` is the part of the time limit
    that the caller needs for itself, to read and write files.

    ``constraints`` is called with each Pyomo model that may give a plan, and adds constraints on its ``x``,
    ``ground_days`` and ``catch``. The method is then ``milp-only``, and the plan keeps them.
    """
    options = options_for(case, start, options, stop_early=True)
    added = None
    if constraints is not None:
        options = options_for_constraints(case, options)
        added = Constraints(constraints, options.solver)
    return _solve(Situation(case, options.objective), start, options, progress, spare_s, added)


def _solve(
    situation: Situation,
    start: Plan | None,
    options: Options,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
    constraints: Constraints | None = None,
) -> Result:
    with planning(situation, options, progress, spare_s, constraints) as planner:
        # The result says what the floors cost, and what a least gain for a road change does. Each takes another plan.
        costs_floors = planner.has_floors and options.method != Method.DP
        costs_changes = planner.charges_road_changes and options.method != Method.DP
        cost_count = sum([costs_floors, costs_changes])
        result = planner.spending(1 - _SHARE_FOR_A_COST * cost_count).plan(start=start)
        if costs_floors:
            without_floors = Request(planner.draft(result.plan), floors_t={})
            result, cost = planner.spending(1 / cost_count).cost_of_terms(result, without_floors)
            result = replace(result, floor_cost=cost)
        if costs_changes:
            with_free_changes = Request(planner.draft(result.plan), free_road_changes=True)
            result, cost = planner.cost_of_terms(result, with_free_changes)
            result = replace(result, road_change_cost=cost)
        approved = approved_for(situation.case, result.plan, result.replay)
        return planner.explained(replace(result, plan=replace(result.plan, approved=approved)))


def _solve_variant(make_situation: Callable[[], Situation], start: Plan | None, options: Options) -> Result:
    return _solve(make_situation(), start, options)


def _with_best_of(answer: Result | Message, others: list[Result | Message]) -> Result | Message:
    """Give a result the best of the others' plans that its own case allows, and explain it again if that changes it."""
    if not isinstance(answer, Result) or answer.case is None or answer.options.method == Method.DP:
        return answer
    history = History(plan=answer.plan) if answer.plan.frozen_before else None
    encoding = Encoding.of(Situation(answer.case, answer.options.objective, history=history), answer.options)
    better = with_best_plan(encoding, answer, [other.plan for other in others if isinstance(other, Result)])
    return answer if better is answer else explained(answer.case, better)


def solve_variants(
    variants: Mapping[str, Callable[[], Situation]],
    options: Options,
    *,
    scheduler: str | None = None,
    on_answer: Callable[[str, Result | Message], None],
    spare_s: float = 0.0,
) -> dict[str, Result | Message]:
    """Plan several variants of a situation within one time limit. One that fails gets a message in place of a result.

    Each variant is a function that makes its situation, and can be pickled. The first is the base, from whose plan the
    others start. ``scheduler`` is the address of a Dask cluster to run them on.
    """
    base_name, *other_names = variants
    base_situation = variants[base_name]()
    base_case = base_situation.case
    check_options(base_case, options)
    answers: dict[str, Result | Message] = dict.fromkeys(variants, msg("It was stopped before it had a plan."))
    seconds = options.time_limit_s - spare_s - _EXCHANGE_S_PER_VESSEL * len(base_case.vessels)
    with running_clock(seconds) as clock, batch_runner(scheduler) as run:

        def note(finished: Finished) -> None:
            answers[finished.name] = finished.answer
            if isinstance(finished.answer, Result) and finished.answer.status == Status.INTERRUPTED:
                clock.note_ctrl_c()  # while a solve runs in this process, Ctrl-C reaches its clock alone
            on_answer(*finished)

        base_s = max(0.1, max(_BASE_SHARE, 1 / len(variants)) * clock.left_s)
        note(
            run_job(
                base_name, partial(_solve, base_situation, base_situation.start), replace(options, time_limit_s=base_s)
            )
        )
        base = answers[base_name]
        if not clock.interrupted:
            start = base.plan if isinstance(base, Result) else base_situation.start
            jobs = {name: partial(_solve_variant, variants[name], start) for name in other_names}
            for finished in run(jobs, options, clock):
                note(finished)
        # A variant's search may have found a plan that is better for the base too, and so for the other variants.
        better_base = _with_best_of(base, [answers[name] for name in other_names])
        if better_base is not base:
            answers[base_name] = better_base
            for name in other_names:
                answers[name] = _with_best_of(answers[name], [better_base])
        return answers


def check_pins(case: Case) -> None:
    """Raise a UsageError that names the rows of Pinned which no plan can keep."""
    start_grid(Encoding(case))


class ExportedModel(NamedTuple):
    content: bytes
    too_large_for_months: bool
    """The monthly MILP was asked for, and this is the road model instead."""


def exported_model(case: Case, suffix: str, options: Options) -> ExportedModel:
    """Write the whole problem as an .mps or .lp file for another solver."""
    if suffix.lower() not in (".mps", ".lp"):
        raise UsageError(msg("A model is written as .mps or .lp, not as “{suffix}”.", suffix=suffix))
    check_options(case, options)
    problem = Encoding.of(Situation(case, options.objective), options).problem
    return ExportedModel(model_file(problem, suffix), problem.whole_months and is_too_large_for_monthly_model(problem))
