"""The plan as a workbook, a page and JSON."""

from pathlib import Path

from ..language import Language, current_language, speaking
from ..model.case import Case
from ..model.result import Result
from .document import Document
from .json_report import write_json

__all__ = ["write_html", "write_json", "write_workbook"]


def write_workbook(
    case: Case, result: Result, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write the plan workbook and return its path, which differs from ``path`` if that file is locked.

    With ``compare``, a Comparison sheet sets the plan beside ``result.baseline``.
    """
    with speaking(language or current_language()):
        return Document(case, result, compare).write_workbook(path)


def write_html(
    case: Case, result: Result, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write one page that needs no network, and return its path.

    With ``compare``, the page shows the plan and ``result.baseline`` side by side.
    """
    with speaking(language or current_language()):
        return Document(case, result, compare).write_html(path)
