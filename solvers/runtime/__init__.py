"""Workers, the clock and budgets."""

from .windows import find_runtime

find_runtime()
