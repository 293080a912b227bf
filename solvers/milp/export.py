"""The whole problem as a file for another solver."""

import tempfile
from pathlib import Path

from ...model.problem import Goal, Problem
from .whole import whole_model


def model_file(problem: Problem, suffix: str) -> bytes:
    """Write the road model with nothing fixed, maximising the catch or the margin, as .mps or .lp text."""
    import pyomo.environ  # noqa: F401 (registers the file writers)

    formulation = whole_model(problem)
    formulation.maximise(formulation.goals[Goal.VALUE])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model" + suffix.lower())
        formulation.model.write(str(path), io_options={"symbolic_solver_labels": True})
        return path.read_bytes()
