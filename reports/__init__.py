"""The plan as a workbook, a page and JSON."""

from pathlib import Path

from ..data.output import save
from ..model.case import Case
from ..model.language import Language, current_language, speaking
from ..model.result import Result
from .json_report import write_json

__all__ = ["write_html", "write_json", "write_workbook"]


def write_workbook(
    case: Case, result: Result, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write the plan workbook and return its path, which differs from ``path`` if that file is locked.

    With ``compare``, a Comparison sheet sets the plan beside ``result.baseline``.
    """
    from .workbook import workbook_bytes

    with speaking(language or current_language()):
        return save(Path(path), workbook_bytes(case, result, compare))


def write_html(
    case: Case, result: Result, path: str | Path, *, compare: bool = False, language: Language | None = None
) -> Path:
    """Write one page that needs no network, and return its path.

    With ``compare``, the page shows the plan and ``result.baseline`` side by side.
    """
    from .page import page_text

    with speaking(language or current_language()):
        return save(Path(path), page_text(case, result, compare).encode(errors="replace"))
