"""The restricted master LP of a column generation, kept in HiGHS from one round to the next."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import highspy
import numpy as np
from pyomo.contrib.solver.solvers.highs import Highs

from ...model.milp.dateless import Entries
from ...model.milp.formulation import Formulation
from ...model.problem import Floats, Ints

_PRIMAL_SIMPLEX = 4


class LPSolution(NamedTuple):
    """An optimum of the LP. Its columns are those that were added, in their order."""

    value: float
    duals: Floats
    """[row] what the value gains by one more on its right-hand side."""
    shares: Floats
    """[column] its value."""
    reduced_costs: Floats
    """[column] 0, or less if it is not worth using."""


class MasterLP:
    """A formulation that gains columns. They go straight to HiGHS, since Pyomo would hand over every row again."""

    def __init__(self, formulation: Formulation, rows: Sequence[Any]) -> None:
        """Columns have entries in ``rows`` alone, and name them by their place there."""
        self._highs = Highs()
        self._highs.set_instance(formulation.model)
        self._engine = self._highs._solver_model
        self._engine_rows = np.array([self._highs._pyomo_con_to_solver_con_map[row] for row in rows], dtype=np.int32)
        self._first_added_column = self._engine.getNumCol()
        self._engine.setOptionValue("output_flag", False)
        self._engine.setOptionValue("threads", 1)
        # New columns leave the last solution feasible, which suits the primal simplex.
        self._engine.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)

    def _engine_column(self, variable: Any) -> int:
        return int(self._highs._pyomo_var_to_solver_var_map[id(variable)])

    def set_weight(self, variable: Any, weight: float) -> None:
        """Set the variable's coefficient in the objective, which is maximised."""
        self._engine.changeColCost(self._engine_column(variable), weight)

    def set_bounds(self, variable: Any, lower: float, upper: float) -> None:
        self._engine.changeColBounds(self._engine_column(variable), lower, upper)

    def add_column(self, rows: Ints, entries: Floats) -> None:
        """Add a non-negative column that has no weight in the objective."""
        self._engine.addCol(0.0, 0.0, math.inf, len(rows), self._engine_rows[rows], entries)

    def drop_columns(self, columns: Ints) -> None:
        self._engine.deleteCols(len(columns), (columns + self._first_added_column).astype(np.int32))

    @contextmanager
    def with_block(self, block: Entries) -> Iterator[None]:
        """Add a block of columns for a while. Its rows past the named ones are added too, each as at most 0."""
        new_rows = self._add_empty_rows(int(block.rows.max()) + 1 - len(self._engine_rows))
        engine_rows = np.append(self._engine_rows, new_rows)
        new_columns = self._add_columns(block._replace(rows=engine_rows[block.rows]))
        self._engine.clearSolver()
        yield
        self._engine.deleteCols(len(new_columns), new_columns)
        self._engine.deleteRows(len(new_rows), new_rows)
        self._engine.clearSolver()

    def _add_empty_rows(self, count: int) -> Ints:
        """Add rows that are at most 0, and give the numbers that HiGHS has for them."""
        first = self._engine.getNumRow()
        no_indices = np.zeros(0, np.int32)
        self._engine.addRows(count, np.full(count, -np.inf), np.zeros(count), 0, no_indices, no_indices, np.zeros(0))
        return np.arange(first, first + count, dtype=np.int32)

    def _add_columns(self, block: Entries) -> Ints:
        """Add columns whose rows are numbered as in HiGHS, and give the numbers that it has for them."""
        first = self._engine.getNumCol()
        count = int(block.columns.max()) + 1
        order = np.argsort(block.columns, kind="stable")
        starts = np.searchsorted(block.columns[order], np.arange(count)).astype(np.int32)
        weights = np.zeros(count)
        lower = np.zeros(count)
        upper = np.full(count, np.inf)
        self._engine.addCols(count, weights, lower, upper, len(order), starts, block.rows[order], block.values[order])
        return np.arange(first, first + count, dtype=np.int32)

    def solve(self) -> LPSolution | None:
        """Solve the LP from its last basis. Give None if HiGHS finds no optimum."""
        for _attempt in range(2):
            self._engine.run()
            if self._engine.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                solution = self._engine.getSolution()
                return LPSolution(
                    value=self._engine.getObjectiveValue(),
                    duals=np.array(solution.row_dual)[self._engine_rows],
                    shares=np.array(solution.col_value[self._first_added_column :]),
                    reduced_costs=np.array(solution.col_dual[self._first_added_column :]),
                )
            self._engine.clearSolver()  # a basis can go bad
        return None
