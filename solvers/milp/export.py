"""The whole problem as a file for another solver."""

import re
import tempfile
from pathlib import Path
from typing import Any

from ...model.problem import Goal, Problem
from .whole import fits_monthly_model, whole_model

_LONGEST_NAME = 18
"""CBC takes labels of 100 letters at most, and a label holds up to three of the workbook's names."""


class _Labeller:
    """Writes ``x[STR-1, North Kuril, 2, 7]`` as ``x(STR_1,North_Kuril,2,7)``, which every solver can read.

    A name is spelt the same in all labels. One that would be spelt like an earlier one gets a number: ``STR_1~2``.
    """

    def __init__(self, problem: Problem) -> None:
        self._spellings: dict[str, str] = {}
        names = problem.names
        for name in (*names.vessels, *names.enterprises, *names.fisheries, *(road for _fishery, road in names.roads)):
            if name not in self._spellings:
                self._spellings[name] = self._new_spelling(name)

    def _new_spelling(self, name: str) -> str:
        from anyascii import anyascii

        plain = re.sub(r"[^A-Za-z0-9]+", "_", anyascii(name))[:_LONGEST_NAME]
        taken = set(self._spellings.values())
        spelling = plain
        number = 1
        while spelling in taken:
            number += 1
            spelling = f"{plain}~{number}"
        return spelling

    def _part(self, part: object) -> str:
        return self._spellings[part] if isinstance(part, str) else str(part).replace("-", "m")

    def __call__(self, entry: Any) -> str:
        family = entry.parent_component()
        if not family.is_indexed():
            return str(family.local_name)
        index = entry.index()
        parts = index if isinstance(index, tuple) else (index,)
        return f"{family.local_name}({','.join(map(self._part, parts))})"


def _model_to_export(problem: Problem) -> Any:
    from ...model.milp.monthly_data import monthly_model
    from ...model.milp.named import add_named_components

    if fits_monthly_model(problem):
        return monthly_model(problem)
    roads = whole_model(problem)
    add_named_components(roads)
    roads.maximise(problem.unit * roads.goals[Goal.VALUE])
    return roads.model


def model_file(problem: Problem, suffix: str) -> bytes:
    """Write the monthly MILP, or else the road model with nothing fixed, as .mps or .lp text."""
    import pyomo.environ  # it registers the file writers

    model = _model_to_export(problem)
    options: dict[str, object] = {"labeler": _Labeller(problem)}
    if suffix.lower() == ".mps":
        # The format has no agreed way to maximise: CBC ignores the usual one, and GLPK refuses it.
        model.objective.expr = -model.objective.expr
        model.objective.sense = pyomo.environ.minimize
        options["skip_objective_sense"] = True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model" + suffix.lower())
        model.write(str(path), io_options=options)
        return path.read_bytes()
