"""Reading and writing cases, and reading plans."""

from .faults import Fault, InputError
from .formats.limits import FILE_BYTES
from .reading.case import load_case, read_case
from .reading.frames import InputWarning, from_frames, to_frames
from .reading.plan import load_plan, read_plan
from .writing.case import write_case
from .writing.marking import annotate
from .writing.saving import save
from .writing.template import EXAMPLES, write_template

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
