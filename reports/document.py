"""Holds one report, and writes it as a workbook, a page or JSON."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..data.writing.saving import save
from ..language import msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.result import Result
from ..model.revisions import changed_vessels
from .json_report import Json, heading_json, plan_json, save_json
from .plan_sections import calendar_section, crowding_section, plan_sections
from .sections import Medium, Section
from .words import plan_title


@dataclass(frozen=True)
class Document:
    """The report of a plan, of a study, or of both. Its text is in the language in force."""

    case: Case | None
    result: Result | None = None
    compare: bool = False
    study: Sequence[Section] = ()
    study_json: Json = field(default_factory=dict)

    @property
    def title(self) -> str:
        if self.case and self.result:
            return plan_title(self.case)
        names = [self.study[0].title, self.case.name if self.case else ""]
        return " · ".join(name for name in names if name)

    def sections(self, medium: Medium) -> list[Section]:
        """List the sections in order. A study's come straight after the plan's summary."""
        if not (self.case and self.result):
            return [section for section in self.study if section.on_page or medium == "workbook"]
        summary, *details = plan_sections(self.case, self.result, self.compare, medium)
        of_study = {section.key for section in self.study}
        return [summary, *self.study, *(section for section in details if section.key not in of_study)]

    def workbook(self) -> bytes:
        from .workbook import workbook_bytes

        return workbook_bytes(self.title, self.sections("workbook"), self.case, self.result)

    def page(self) -> str:
        from .page import page_text

        return page_text(self.title, self.sections("page"), self.case, self.result)

    def chapters(self, *keys: str) -> str:
        """Return those chapters of the page, or with no keys the study's. Their host needs ``page_assets()``."""
        from .page import sections_text

        sections = self._page_sections(keys) if keys else self._study_on_page()
        return sections_text(sections, self.case, self.result)

    def orders(self, vessel: str | None = None, *, changed_only: bool = False) -> str:
        """Return a page to print, with a sheet for each captain or for that vessel's alone.

        With ``changed_only``, it has only the orders that differ from those of the revision before.
        """
        from .page import orders_text

        if not (self.case and self.result):
            raise UsageError(msg("There is no plan yet."))
        vessels = list(self.case.vessels) if vessel is None else [vessel]
        if changed_only:
            vessels = [name for name in vessels if name in changed_vessels(self.result.plan)]
        return orders_text(self.title, self.case, self.result, vessels)

    def _study_on_page(self) -> list[Section]:
        return [section for section in self.study if section.on_page]

    def _page_sections(self, keys: Sequence[str]) -> list[Section]:
        if set(keys) <= {"calendar", "roads"}:
            # The workbench asks for these two at each edit, so no table is made for nothing.
            sections = [calendar_section(), crowding_section()]
        else:
            sections = self.sections("page")
        return [section for section in sections if section.key in keys]

    def _repr_html_(self) -> str:
        """Show a study's sections in a notebook, or a plan's summary and calendar."""
        from .page import notebook_text

        sections = self._study_on_page() or self._page_sections(["summary", "calendar"])
        return notebook_text(self.title, sections, self.case, self.result)

    def write_workbook(self, path: str | Path) -> Path:
        return save(path, self.workbook())

    def write_html(self, path: str | Path) -> Path:
        return save(path, self.page().encode(errors="replace"))

    def write_orders(self, path: str | Path, *, changed_only: bool = False) -> Path:
        return save(path, self.orders(changed_only=changed_only).encode(errors="replace"))

    def write_json(self, path: str | Path) -> Path:
        content = plan_json(self.case, self.result) if self.case and self.result else heading_json(self.case)
        return save_json(content | self.study_json, path)
