"""The step that gets a worker ready for the season LP."""

from ..encoding import any_problem
from ..runtime.workers import Report
from ..years.best import load_compiled_path


def load(*, best_path: bool = False, compiling: bool = False, report: Report) -> None:
    """Import Pyomo and HiGHS, which takes as long as the DP does. With ``best_path``, load that from its cache too."""
    from . import columns  # noqa: F401

    if best_path:
        load_compiled_path(any_problem(), compiling=compiling)
