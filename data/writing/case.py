"""Writes a case as a workbook that a planner can go on editing."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from ...language import Language, speaking
from ...model.case import Case
from .. import schema
from .records import Records, setting_values, to_records
from .saving import save

if TYPE_CHECKING:
    from openpyxl import Workbook


def write_case(case: Case, path: str | Path, language: Language | None = None) -> Path:
    """Write an .xlsx that reads back as the same case, by default in the case's language. Return where it went."""
    return save(path, workbook_bytes(case, language or case.language))


def workbook_bytes(case: Case, language: Language) -> bytes:
    return form_bytes(to_records(case), language)


def form_bytes(records: Records, language: Language) -> bytes:
    """Return an .xlsx of the guide and the input sheets, filled with these rows."""
    from openpyxl import Workbook

    from .guide import fill_guide

    workbook = Workbook()
    workbook.properties.creator = "trawlplan"
    settings = setting_values(records)
    with speaking(language):
        fill_guide(workbook.active, settings.get("note") or "", flexible_voyages=bool(settings.get("flexible_voyages")))
    _add_sheets(workbook, records, language, embedded=False)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def add_case_sheets(workbook: "Workbook", case: Case, language: Language) -> None:
    """Append the input sheets to a plan's workbook.

    The names get a prefix, so that they can stand beside the plan's sheets. Optional sheets without rows are left out,
    but for those that are filled in through the season.
    """
    _add_sheets(workbook, to_records(case), language, embedded=True)


def _add_sheets(workbook: "Workbook", records: Records, language: Language, *, embedded: bool) -> None:
    from .forms import add_form

    with speaking(language):
        for table in schema.CASE_TABLES:
            rows = records.get(table, [])
            if embedded and table.optional and not rows and table not in (schema.ACTUALS, schema.UNAVAILABLE):
                continue
            add_form(workbook, table, rows, embedded)
