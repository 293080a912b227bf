"""The methods that make plans."""

from .planner import Progress, solve

__all__ = ["Progress", "solve"]
