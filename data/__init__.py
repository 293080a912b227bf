"""Reads and writes cases, and reads plans and logs.

Imports between its folders run one way: ``writing`` → ``reading`` → ``schema`` → ``tables`` → ``formats``.
"""

from .faults import Fault, InputError
from .formats.limits import FILE_BYTES
from .reading.case import load_case, read_case
from .reading.frames import InputWarning, from_frames
from .reading.plan import load_plan, read_plan
from .schema.plan_record import plan_record, with_record
from .writing.annotating import annotate
from .writing.case import write_case
from .writing.frames import to_frames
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
    "plan_record",
    "read_case",
    "read_plan",
    "save",
    "to_frames",
    "with_record",
    "write_case",
    "write_template",
]
