"""The methods that make plans."""

from .explain.warnings import warnings_for
from .open_model import build_model, result_from
from .runtime.clock import stopped_by
from .solve import Progress, solve

__all__ = ["Progress", "build_model", "result_from", "solve", "stopped_by", "warnings_for"]
