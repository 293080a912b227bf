"""From a case to a problem, and from a grid back to a plan."""

from .encoding import Encoding, any_problem

__all__ = ["Encoding", "any_problem"]
