"""One report, ready to be written as a workbook, a page or JSON."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..data.writing.saving import save
from ..language import msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.result import Result
from .json_report import Json, heading_json, plan_json, save_json
from .sections import Section, drawn_sections, sections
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

    def workbook(self) -> bytes:
        from .workbook import workbook_bytes

        return workbook_bytes(self.title, self.sections("workbook"), self.case, self.result)

    def page(self) -> str:
        from .page import page_text

        return page_text(self.title, self.sections("page"), self.case, self.result)

    def chapters(self, *keys: str) -> str:
        """Those chapters of the page, or with none the study's, for a host that has ``page_assets()``."""
        from .page import sections_text

        return sections_text(self._chosen(keys), self.case, self.result)

    def orders(self, vessel: str | None = None) -> str:
        """A page to print, with a sheet for each captain or for that vessel's alone."""
        from .page import orders_text

        if not (self.case and self.result):
            raise UsageError(msg("There is no plan yet."))
        return orders_text(self.title, self.case, self.result, vessel)

    def _chosen(self, keys: Sequence[str]) -> Sequence[Section]:
        if keys and {*keys} <= {"calendar", "roads"}:  # asked for at each edit, so no table is made for nothing
            return [own for own in drawn_sections() if own.key in keys]
        return [own for own in self.sections("page") if own.key in keys] if keys else self.study

    def _repr_html_(self) -> str:
        """For a notebook: a study's sections, or a plan's summary and calendar."""
        from .page import notebook_text

        return notebook_text(self.title, self.study or self._chosen(["summary", "calendar"]), self.case, self.result)

    def write_workbook(self, path: str | Path) -> Path:
        return save(path, self.workbook())

    def write_html(self, path: str | Path) -> Path:
        return save(path, self.page().encode(errors="replace"))

    def write_json(self, path: str | Path) -> Path:
        own = plan_json(self.case, self.result) if self.case and self.result else heading_json(self.case)
        return save_json(own | self.study_json, path)
