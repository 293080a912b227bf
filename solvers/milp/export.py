"""The whole problem as a file for another solver."""

import tempfile
from pathlib import Path

from ...language import msg
from ...model.case import Case
from ...model.errors import UsageError
from ...model.problem import Goal
from ...model.result import Options
from ..encoding import Encoding
from ..solve import check_options


def exported_model(case: Case, suffix: str, options: Options) -> bytes:
    """The road model with nothing fixed, maximising the catch or the margin, as .mps or .lp text."""
    if suffix.lower() not in (".mps", ".lp"):
        raise UsageError(msg("A model is written as .mps or .lp, not as “{suffix}”.", suffix=suffix))
    check_options(case, options)
    import pyomo.environ  # noqa: F401 (registers the file writers)

    from .roads import whole_model

    formulation = whole_model(Encoding.under(options, case).problem)
    formulation.maximise(formulation.goals[Goal.VALUE])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model" + suffix.lower())
        formulation.model.write(str(path), io_options={"symbolic_solver_labels": True})
        return path.read_bytes()
