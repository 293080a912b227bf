"""The workers, the clock, the budgets of effort and the compiler."""

from .windows import find_runtime

find_runtime()
