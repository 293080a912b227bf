"""Reports a plan or a study as a workbook, a page, JSON or DataFrames."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..language import Language, current_language, speaking
from ..model.case import Case
from .data_frames import plan_frames, study_frames
from .document import Document
from .fisheries import place_title
from .money import money_text
from .outcomes import Outcome, report
from .words import rounded_up

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = [
    "Document",
    "frames",
    "money_text",
    "page_assets",
    "place_title",
    "report",
    "rounded_up",
    "write_html",
    "write_json",
    "write_workbook",
]


def page_assets() -> tuple[str, str]:
    """Return what a host of ``Document.chapters`` needs: the CSS, and the script that fills ``#details`` for a bar."""
    from .page import asset

    return asset("page.css"), asset("details.js")


def write_workbook(
    case: Case | None, result: Outcome, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write the workbook and return its path, which differs from ``path`` if that file is locked.

    With ``compare``, a Comparison sheet sets the plan beside ``result.baseline``.
    """
    with speaking(language or current_language()):
        return report(case, result, compare=compare).write_workbook(path)


def write_html(
    case: Case | None, result: Outcome, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write one page that needs no network, and return its path.

    With ``compare``, the page shows the plan and ``result.baseline`` side by side.
    """
    with speaking(language or current_language()):
        return report(case, result, compare=compare).write_html(path)


def write_json(case: Case | None, result: Outcome, path: str | Path, *, language: Language | None = None) -> Path:
    """Write the JSON and return its path, which differs from ``path`` if that file is locked."""
    with speaking(language or current_language()):
        return report(case, result).write_json(path)


def frames(case: Case | None, result: Outcome) -> "dict[str, DataFrame]":
    """Return the tables by the English names of their sheets, with the JSON's names for columns.

    Squid has no species. Where a study and its plan both have a table of one name, the plan's is given.
    """
    document = report(case, result)
    tables = {}
    if document.study:
        tables.update(study_frames(document.study_json))
    if document.case and document.result:
        tables.update(plan_frames(document.case, document.result))
    return tables
