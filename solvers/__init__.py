"""The methods that make plans."""

from .explain.warnings import warnings_for
from .runtime.clock import stopped_by
from .solve import Progress, solve

__all__ = ["Progress", "solve", "stopped_by", "warnings_for"]
