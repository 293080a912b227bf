"""What a plan is made for."""

from enum import StrEnum


class Objective(StrEnum):
    CATCH = "catch"
    PROFIT = "profit"
    """The plan is made for the margin, which is revenue less the cost of ground days and transit."""
