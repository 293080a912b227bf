"""The one place that talks to a solver: HiGHS, or another that Pyomo knows."""

import logging
import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import highspy
import numpy as np
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core import value
from pyomo.core.expr import is_constant

from ...model.milp.formulation import Formulation
from ...model.problem import Floats, Ints
from ..runtime.budget import LEAST_GAIN_A_SECOND, NEGLIGIBLE_GAP, STEP_ROWS_PER_UNIT, Effort, Pace

HIGHS = "highs"
_PATIENCE_S = 7.0, 1.0
"""A sparing effort judges the pace of a gap over this long: while it is over the negligible one, and then under it."""
_ASK_EVERY_S = 0.1
_HIGHS_OPTIONS = {
    "output_flag": False,
    # Every MILP here has a warm start.
    "mip_heuristic_run_feasibility_jump": False,
}

# Pyomo warns that it does not know the status of a solve that was called off.
logging.getLogger(Highs.__module__).setLevel(logging.ERROR)


class Outcome(NamedTuple):
    found: bool
    """A solution is loaded into the model's variables."""
    bound: float
    """On the objective, which is maximised: infinity if nothing is proven, minus infinity if there is no solution."""


def _interfaces() -> tuple[Any, Any]:
    """Pyomo with all its plugins, and its newer solver factory. HiGHS needs neither, and they are slow to load."""
    import pyomo.environ
    from pyomo.contrib.solver.common.factory import SolverFactory

    return pyomo.environ, SolverFactory


def is_available(name: str) -> bool:
    pyomo, factory = _interfaces()
    logging.disable(logging.WARNING)  # Pyomo logs a traceback for a name it does not know
    try:
        if name in factory:
            return bool(factory(name).available())
        return name in pyomo.SolverFactory and bool(pyomo.SolverFactory(name).available(exception_flag=False))
    finally:
        logging.disable(logging.NOTSET)


def _outcome(results: Any) -> Outcome:
    ended = results.termination_condition
    if ended in (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded):
        return Outcome(False, -math.inf)
    if ended == TerminationCondition.error:
        raise RuntimeError(f"{results.solver_name} ended with an error.")
    found = results.incumbent_objective is not None and math.isfinite(results.incumbent_objective)
    if found:
        results.solution_loader.load_vars()
    bound = results.objective_bound
    return Outcome(found, bound if bound is not None and math.isfinite(bound) else math.inf)


class Solver:
    """Solves one formulation as a MILP, again and again as it changes."""

    def __init__(self, formulation: Formulation, name: str = HIGHS, wanted: Callable[[], bool] = lambda: True) -> None:
        self._model = formulation.model
        self._name = name
        self._wanted = wanted
        self._highs: Any = None
        self._asked = time.monotonic()
        self._called_off = False
        self._steps_left = math.inf
        self._paces: list[Pace] = []
        self._on_solution: Callable[[], None] | None = None

    def _ask(self, event: Any) -> None:
        if time.monotonic() - self._asked > _ASK_EVERY_S:
            self._asked = time.monotonic()
            self._called_off = not self._wanted()
            if self._paces and math.isfinite(gap := event.data_out.mip_gap) and gap > 0:
                stalled = [pace.has_stalled(-gap) for pace in self._paces]
                self._called_off |= stalled[gap < NEGLIGIBLE_GAP]
        self._steps_left -= 1
        event.interrupt(self._called_off or self._steps_left < 0)

    def _pass_on_solution(self, event: Any) -> None:
        if self._on_solution:
            with suppress(Exception):  # a callback that raises takes the process down
                values = event.data_out.mip_solution
                for key, column in self._highs._pyomo_var_to_solver_var_map.items():
                    self._highs._vars[key][0].set_value(float(values[column]), skip_validation=True)
                self._on_solution()

    def _run_highs(self, effort: Effort, options: Mapping[str, object]) -> Outcome:
        if self._highs is None:
            self._highs = Highs()
            self._highs.set_instance(self._model)
            engine = self._highs._solver_model
            for interrupt in (engine.cbMipInterrupt, engine.cbIpmInterrupt):
                interrupt.subscribe(self._ask)
            engine.cbMipImprovingSolution.subscribe(self._pass_on_solution)
        engine = self._highs._solver_model
        if not engine.getNumCol():  # HiGHS calls a model without variables unknown
            return Outcome(True, float(value(self._model.objective)))
        # HiGHS asks whether to go on at fixed points of its work, so counting those repeats exactly.
        steps = 5 + effort.amount * STEP_ROWS_PER_UNIT / (engine.getNumRow() + 200)
        self._steps_left = steps if effort.counted else math.inf
        self._paces = [Pace(seconds, LEAST_GAIN_A_SECOND) for seconds in _PATIENCE_S if effort.sparing]
        results = self._highs.solve(
            self._model,
            threads=1,
            time_limit=None if effort.counted else max(0.01, effort.amount),
            solver_options={**_HIGHS_OPTIONS, **options},
            warmstart_discrete_vars=True,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
        return _outcome(results)

    def solve(self, effort: Effort, gap: float, on_solution: Callable[[], None] | None = None) -> Outcome:
        """Solve the MILP from the values that its binaries hold, until the absolute gap or the effort is reached."""
        self._on_solution = on_solution
        if self._name == HIGHS or is_constant(self._model.objective.expr):
            options = {"mip_rel_gap": 0.0, "mip_abs_gap": gap}
            return self._run_highs(effort, options)
        pyomo, factory = _interfaces()
        if self._name in factory:
            results = factory(self._name).solve(
                self._model,
                time_limit=effort.amount,
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
            )
            return _outcome(results)
        return self._run_program(pyomo, effort)

    def _run_program(self, pyomo: Any, effort: Effort) -> Outcome:
        """Pyomo's older interface, as for CBC and GLPK. Its bounds are unreliable before the solver has finished."""
        logging.disable(logging.WARNING)
        try:
            program = pyomo.SolverFactory(self._name)
            results = program.solve(self._model, timelimit=math.ceil(effort.amount), load_solutions=False)
            ended = results.solver.termination_condition
            if not len(results.solution) or ended == pyomo.TerminationCondition.intermediateNonInteger:
                return Outcome(False, math.inf)
            self._model.solutions.load_from(results)
        except Exception:  # it raises when it has to stop a program that overruns the limit
            return Outcome(False, math.inf)
        finally:
            logging.disable(logging.NOTSET)
        if ended != pyomo.TerminationCondition.optimal:
            return Outcome(ended != pyomo.TerminationCondition.infeasible, math.inf)
        return Outcome(True, max(float(value(self._model.objective)), float(results.problem.upper_bound)))


class GrowingLP:
    """A formulation that gains columns, always in HiGHS. Pyomo would hand over every row again for each new one."""

    def __init__(self, formulation: Formulation, rows: Sequence[Any]) -> None:
        """Columns have entries in ``rows`` alone, and name them by their place there."""
        self._highs = Highs()
        self._highs.set_instance(formulation.model)
        self._engine = self._highs._solver_model
        self._rows = np.array([self._highs._pyomo_con_to_solver_con_map[row] for row in rows], dtype=np.int32)
        self._own_columns = self._engine.getNumCol()
        # New columns leave the last solution feasible, which suits the primal simplex.
        for option, setting in {"output_flag": False, "threads": 1, "simplex_strategy": 4}.items():
            self._engine.setOptionValue(option, setting)

    def _place(self, variable: Any) -> int:
        return int(self._highs._pyomo_var_to_solver_var_map[id(variable)])

    def weigh(self, variable: Any, weight: float) -> None:
        """In the objective, which is maximised."""
        self._engine.changeColCost(self._place(variable), weight)

    def limit(self, variable: Any, lower: float, upper: float) -> None:
        self._engine.changeColBounds(self._place(variable), lower, upper)

    def add(self, columns: Iterable[tuple[Ints, Floats]]) -> None:
        for rows, entries in columns:
            self._engine.addCol(0.0, 0.0, math.inf, len(rows), self._rows[rows], entries)

    @contextmanager
    def with_block(self, columns: Ints, rows: Ints, entries: Floats) -> Iterator[None]:
        """More columns for a while, given entry by entry. Rows past the named ones are their own, each at most 0."""
        engine, named = self._engine, len(self._rows)
        first_row, first_column, count = engine.getNumRow(), engine.getNumCol(), int(columns.max()) + 1
        own, none = np.arange(first_row, first_row + rows.max() + 1 - named, dtype=np.int32), np.zeros(0, np.int32)
        engine.addRows(len(own), np.full(len(own), -np.inf), np.zeros(len(own)), 0, none, none, np.zeros(0))
        order, zeros = np.argsort(columns, kind="stable"), np.zeros(count)
        starts, places = np.searchsorted(columns[order], np.arange(count)), np.append(self._rows, own)[rows[order]]
        engine.addCols(count, zeros, zeros, zeros + np.inf, len(order), starts.astype(np.int32), places, entries[order])
        engine.clearSolver()
        yield
        engine.deleteCols(count, np.arange(first_column, first_column + count, dtype=np.int32))
        engine.deleteRows(len(own), own)
        engine.clearSolver()

    def drop(self, columns: Ints) -> None:
        self._engine.deleteCols(len(columns), (columns + self._own_columns).astype(np.int32))

    def solve(self) -> "LPSolution | None":
        for _attempt in range(2):
            self._engine.run()
            if self._engine.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                solution = self._engine.getSolution()
                shares, gains = (np.array(own[self._own_columns :]) for own in (solution.col_value, solution.col_dual))
                return LPSolution(
                    self._engine.getObjectiveValue(), np.array(solution.row_dual)[self._rows], shares, gains
                )
            self._engine.clearSolver()  # a basis can go bad
        return None


class LPSolution(NamedTuple):
    value: float
    duals: Floats
    """[row] what the value gains by one more on its right-hand side."""
    shares: Floats
    """[column]"""
    gains: Floats
    """[column] its reduced cost: 0, or less if it is not worth using."""
