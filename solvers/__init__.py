"""The methods that make plans."""

from .solve import Progress, solve

__all__ = ["Progress", "solve"]
