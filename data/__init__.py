"""Reading and writing cases, and reading plans."""

from .faults import Fault, InputError
from .plan_reader import read_plan
from .reader import read_case
from .template import write_template
from .writer import write_case

__all__ = ["Fault", "InputError", "read_case", "read_plan", "write_case", "write_template"]
