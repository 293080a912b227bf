"""Solves a formulation as a MILP, with HiGHS or with another solver that Pyomo knows."""

import logging
import math
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import highspy
from pyomo.common.errors import PyomoException
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core import value
from pyomo.core.expr import is_fixed

from ...model.milp.formulation import Formulation
from ..runtime.budget import LEAST_GAIN_A_SECOND, NEGLIGIBLE_GAP, STEP_ROWS_PER_UNIT, Effort, Pace
from ..runtime.step_result import StepResult
from ..runtime.workers import Report, StepError

HIGHS = "highs"
_PATIENCE_S = 7.0
"""A sparing effort judges over this long whether the gap still closes fast enough."""
_PATIENCE_AT_NEGLIGIBLE_GAP_S = 1.0
_ASK_EVERY_S = 0.1
"""A solve asks this often whether it is still wanted."""
_HIGHS_OPTIONS = {
    "output_flag": False,
    # Nearly every MILP here has a warm start.
    "mip_heuristic_run_feasibility_jump": False,
    # Starting again after fixing variables takes longer on these models than it saves.
    "mip_allow_restart": False,
}

# Pyomo warns that it does not know the status of a solve that was called off.
logging.getLogger(Highs.__module__).setLevel(logging.ERROR)


class Outcome(NamedTuple):
    """How a solve ended."""

    has_solution: bool
    """A solution is loaded into the model's variables."""
    bound: float
    """The objective can be no higher. It is infinity if nothing is proven, and minus infinity without any solution."""


def _interfaces() -> tuple[Any, Any]:
    """Load Pyomo with all its plugins, and its newer solver factory. HiGHS needs neither, and they are slow to load."""
    import pyomo.environ
    from pyomo.contrib.solver.common.factory import SolverFactory

    return pyomo.environ, SolverFactory


def is_available(name: str) -> bool:
    """Say whether Pyomo can run the solver of that name, through either of its interfaces."""
    pyomo, factory = _interfaces()
    logging.disable(logging.WARNING)  # Pyomo logs a traceback for a name it does not know
    try:
        if name in factory:
            return bool(factory(name).available())
        return name in pyomo.SolverFactory and bool(pyomo.SolverFactory(name).available(exception_flag=False))
    finally:
        logging.disable(logging.NOTSET)


def _load_outcome(results: Any) -> Outcome:
    """Read the results of Pyomo's newer interface, and load their solution if they have one."""
    ending = results.termination_condition
    if ending in (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded):
        return Outcome(False, -math.inf)
    if ending == TerminationCondition.error:
        raise StepError(f"{results.solver_name} ended with an error.")
    has_solution = results.incumbent_objective is not None and math.isfinite(results.incumbent_objective)
    if has_solution:
        results.solution_loader.load_vars()
    bound = results.objective_bound
    if bound is None or not math.isfinite(bound):
        bound = math.inf
    return Outcome(has_solution, bound)


@contextmanager
def _own_thread_count() -> Iterator[None]:
    """HiGHS silently fails if a process changes its number of threads, and a user may solve models in this one too."""
    highspy.Highs.resetThreadScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetThreadScheduler(True)


class _GapWatch:
    """Tells when a MILP's relative gap closes too slowly for a sparing effort."""

    def __init__(self) -> None:
        self._patient = Pace(_PATIENCE_S, LEAST_GAIN_A_SECOND)
        self._impatient = Pace(_PATIENCE_AT_NEGLIGIBLE_GAP_S, LEAST_GAIN_A_SECOND)

    def has_stalled(self, gap: float) -> bool:
        if not math.isfinite(gap) or gap <= 0:
            return False
        # Both must see every gap, since each judges by those that it has seen.
        stalled_for_long = self._patient.has_stalled(-gap)
        stalled_briefly = self._impatient.has_stalled(-gap)
        return stalled_briefly if gap < NEGLIGIBLE_GAP else stalled_for_long


class Solver:
    """Solves one formulation as a MILP, again and again as it changes."""

    def __init__(self, formulation: Formulation, name: str = HIGHS, report: Report = lambda _news: True) -> None:
        """``report`` is told which solver gets the model. HiGHS stops early once it returns false."""
        self._model = formulation.model
        self._name = name
        self._report = report
        self._highs: Any = None
        self._last_asked = time.monotonic()
        self._called_off = False
        self._steps_left = math.inf
        self._gap_watch: _GapWatch | None = None
        self._on_solution: Callable[[], None] | None = None

    def solve(
        self, effort: Effort, gap: float, on_solution: Callable[[], None] | None = None, relative_gap: float = 0.0
    ) -> Outcome:
        """Solve the MILP from the values that its binaries hold, until either gap or the effort is reached.

        HiGHS loads each better solution into the variables as it goes, and calls ``on_solution``. Other solvers take
        no notice of the gaps.
        """
        self._on_solution = on_solution
        name = HIGHS if is_fixed(self._model.objective.expr) else self._name
        self._report(StepResult(solver=name))
        try:
            if name == HIGHS:
                return self._run_highs(effort, {"mip_abs_gap": gap, "mip_rel_gap": relative_gap})
            return self._run_another(effort)
        except PyomoException as error:  # as when a user's constraint is not linear
            raise StepError(f"{name}: {error}") from error

    def _run_another(self, effort: Effort) -> Outcome:
        pyomo, factory = _interfaces()
        if self._name not in factory:
            return self._run_program(pyomo, effort)
        results = factory(self._name).solve(
            self._model,
            time_limit=effort.amount,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
        return _load_outcome(results)

    def _interrupt_if_due(self, event: Any) -> None:
        """Answer HiGHS when it asks whether to go on."""
        if time.monotonic() - self._last_asked > _ASK_EVERY_S:
            self._last_asked = time.monotonic()
            self._called_off = not self._report(None)
            if self._gap_watch is not None and self._gap_watch.has_stalled(event.data_out.mip_gap):
                self._called_off = True
        self._steps_left -= 1
        event.interrupt(self._called_off or self._steps_left < 0)

    def _pass_on_solution(self, event: Any) -> None:
        if self._on_solution is None:
            return
        with suppress(Exception):  # a callback that raises takes the process down
            values = event.data_out.mip_solution
            for variable_id, column in self._highs._pyomo_var_to_solver_var_map.items():
                variable = self._highs._vars[variable_id][0]
                variable.set_value(float(values[column]), skip_validation=True)
            self._on_solution()

    def _start_highs(self) -> None:
        self._highs = Highs()
        self._highs.set_instance(self._model)
        engine = self._highs._solver_model
        engine.cbMipInterrupt.subscribe(self._interrupt_if_due)
        engine.cbIpmInterrupt.subscribe(self._interrupt_if_due)
        engine.cbMipImprovingSolution.subscribe(self._pass_on_solution)

    def _run_highs(self, effort: Effort, gaps: dict[str, float]) -> Outcome:
        if self._highs is None:
            self._start_highs()
        engine = self._highs._solver_model
        if engine.getNumCol() == 0:  # HiGHS calls a model without variables unknown
            return Outcome(True, float(value(self._model.objective)))
        if effort.counted:
            # HiGHS asks whether to go on at fixed points of its work, so counting those repeats exactly.
            self._steps_left = 5 + effort.amount * STEP_ROWS_PER_UNIT / (engine.getNumRow() + 200)
            time_limit_s = None
        else:
            self._steps_left = math.inf
            time_limit_s = max(0.01, effort.amount)
        self._gap_watch = _GapWatch() if effort.sparing else None
        with _own_thread_count():
            results = self._highs.solve(
                self._model,
                threads=1,
                time_limit=time_limit_s,
                solver_options=_HIGHS_OPTIONS | gaps,
                warmstart_discrete_vars=True,
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
            )
        return _load_outcome(results)

    def _run_program(self, pyomo: Any, effort: Effort) -> Outcome:
        """Use Pyomo's older interface, as for CBC and GLPK. Its bounds are unreliable until the solver has finished."""
        program = pyomo.SolverFactory(self._name)
        logging.disable(logging.ERROR)
        try:
            results = program.solve(self._model, timelimit=math.ceil(effort.amount), load_solutions=False)
            ending = results.solver.termination_condition
            if ending == pyomo.TerminationCondition.infeasible:
                return Outcome(False, -math.inf)
            if not len(results.solution) or ending == pyomo.TerminationCondition.intermediateNonInteger:
                return Outcome(False, math.inf)
            self._model.solutions.load_from(results)
        except subprocess.TimeoutExpired:  # Pyomo has stopped a program that overran the limit
            return Outcome(False, math.inf)
        except Exception as error:
            last_words = str(getattr(program, "_log", "") or error).strip().splitlines()[-1:]
            raise StepError(": ".join([self._name, *last_words])) from error
        finally:
            logging.disable(logging.NOTSET)
        if ending != pyomo.TerminationCondition.optimal:
            return Outcome(True, math.inf)
        return Outcome(True, max(float(value(self._model.objective)), float(results.problem.upper_bound)))
