"""Reading and writing cases, and reading plans."""

from .faults import Fault, InputError
from .frames import InputWarning, from_frames, to_frames
from .limits import FILE_BYTES
from .marking import annotate
from .output import save
from .plan_reader import load_plan, read_plan
from .reader import load_case, read_case
from .template import EXAMPLES, write_template
from .writer import write_case

__all__ = [
    "EXAMPLES",
    "FILE_BYTES",
    "Fault",
    "InputError",
    "InputWarning",
    "annotate",
    "from_frames",
    "load_case",
    "load_plan",
    "read_case",
    "read_plan",
    "save",
    "to_frames",
    "write_case",
    "write_template",
]
