"""One report, ready to be written as a workbook, a page or JSON."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..data.output import save
from ..model.case import Case
from ..model.result import Result
from .json_report import Json, heading_json, plan_json, save_json
from .sections import Section, sections
from .words import plan_title


@dataclass(frozen=True)
class Document:
    """A plan's own sections, if there is a plan, with a study's after its summary. Text is in the language in force."""

    case: Case | None
    result: Result | None = None
    compare: bool = False
    study: Sequence[Section] = ()
    study_json: Json = field(default_factory=dict)

    @property
    def title(self) -> str:
        if self.case and self.result:
            return plan_title(self.case)
        return " · ".join(filter(None, [self.study[0].title, self.case.name if self.case else ""]))

    def sections(self, medium: Literal["workbook", "page"]) -> list[Section]:
        own = sections(self.case, self.result, self.compare, medium) if self.case and self.result else []
        return [*own[:1], *self.study, *own[1:]]

    def write_workbook(self, path: str | Path) -> Path:
        from .workbook import workbook_bytes

        return save(path, workbook_bytes(self.title, self.sections("workbook"), self.case, self.result))

    def write_html(self, path: str | Path) -> Path:
        from .page import page_text

        return save(path, page_text(self.title, self.sections("page"), self.case, self.result).encode(errors="replace"))

    def _repr_html_(self) -> str:
        """For a notebook: a study's sections, or a plan's summary and calendar."""
        from .page import notebook_text

        shown = self.study or [own for own in self.sections("page") if own.key in ("summary", "calendar")]
        return notebook_text(self.title, shown, self.case, self.result)

    def write_json(self, path: str | Path) -> Path:
        own = plan_json(self.case, self.result) if self.case and self.result else heading_json(self.case)
        return save_json(own | self.study_json, path)
