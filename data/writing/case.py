"""Writes a case as a workbook that a planner can go on editing."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from ...language import Language, speaking
from ...model.case import Case
from .. import schema
from .records import blank_records, to_records
from .saving import save

if TYPE_CHECKING:
    from openpyxl import Workbook


def write_case(case: Case, path: str | Path, language: Language | None = None) -> Path:
    """Write an .xlsx that reads back as the same case, by default in the case's language. Return where it went."""
    return save(path, workbook_bytes(case, language or case.language))


def workbook_bytes(case: Case | None, language: Language) -> bytes:
    """Return an .xlsx of the guide and the input sheets. Without a case it is the empty template."""
    from openpyxl import Workbook

    from .guide import fill_guide

    workbook = Workbook()
    workbook.properties.creator = "trawlplan"
    with speaking(language):
        fill_guide(workbook.active, case.note if case else "")
    add_case_sheets(workbook, case, language)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def add_case_sheets(workbook: "Workbook", case: Case | None, language: Language, embedded: bool = False) -> None:
    """Append the input sheets.

    ``embedded`` is for a plan's workbook: the names get a prefix, so that they can stand beside the plan's sheets,
    and optional sheets without rows are left out.
    """
    from .forms import add_form

    records = to_records(case) if case else blank_records()
    with speaking(language):
        for table in schema.CASE_TABLES:
            rows = records.get(table, [])
            if embedded and table.optional and not rows:
                continue
            add_form(workbook, table, rows, embedded)
