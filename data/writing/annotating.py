"""Writes a copy of an input with its faulty cells marked and commented."""

import io
from collections.abc import Iterable
from pathlib import Path

from ..faults import Fault
from .saving import check_output, check_workbook_name, save


def annotate(source: str | Path, faults: Iterable[Fault], target: str | Path) -> Path:
    """Write the copy as .xlsx, with a first sheet that lists the faults in the current language."""
    # These load openpyxl, which importing the package must not.
    from .copying import copy_input
    from .marks import clear_marks, list_faults, mark_faults

    source = Path(source)
    target = Path(target)
    faults = list(faults)
    check_output(target, [source])
    check_workbook_name(target)

    copy = copy_input(source)
    clear_marks(copy)
    mark_faults(copy, faults)
    list_faults(copy, faults)
    content = io.BytesIO()
    copy.workbook.save(content)
    return save(target, content.getvalue())
