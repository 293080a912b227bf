"""Writes a case as a workbook that a planner can go on editing."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from ...language import Language, speaking
from ...model.case import Case
from .. import schema
from ..reading.mapping import blank_records, to_records
from .saving import save

if TYPE_CHECKING:
    from openpyxl import Workbook


def write_case(case: Case, path: str | Path, language: Language | None = None) -> Path:
    """Write an .xlsx that reads back as the same case, by default in its own language. Returns where it went."""
    return save(path, workbook_bytes(case, language or case.language))


def workbook_bytes(case: Case | None, language: Language) -> bytes:
    """The guide and the input sheets; without a case, the empty template."""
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
    """Append the input sheets. ``embedded`` prefixes their names, so that they can stand beside a plan's own."""
    from .forms import add_form

    records = to_records(case) if case else blank_records()
    with speaking(language):
        for table in schema.CASE_TABLES:
            if records.get(table) or not (embedded and table.optional):
                add_form(workbook, table, records.get(table, []), embedded)
