"""What a plan made in mid-year changes."""

from collections.abc import Sequence
from dataclasses import replace

from ...language import _, local
from ...model.case import Case
from ...model.plan import Entry
from ...model.studies import Replanning
from ..document import Document
from ..json_report import entry_json, rounded
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, Column, Table
from ..words import SMALLEST_SHOWN_T, road_name


def _stays(entries: Sequence[Entry]) -> str:
    lines = (f"{local(e.start)} – {local(e.end)} {road_name(e.zone or '', e.road or '')}" for e in entries)
    return "\n".join(lines) or _("no squid")


def replanning_document(case: Case, study: Replanning) -> Document:
    result = study.result
    rows = [
        (
            vessel,
            case.vessels[vessel].enterprise,
            _stays(before),
            _stays(after) if after != before else _("the same; only its other days change"),
            sum(entry.days for entry in after) - sum(entry.days for entry in before),
        )
        for vessel, before, after in study.changes
    ]
    heads = [columns.vessel(), columns.enterprise(), Column(_("Before")), Column(_("After"))]
    table = Table(_("Squid stays that change"), [*heads, replace(Column(_("Ground days"), COUNT), signed=True)], rows)
    finding = _(
        "Planned anew from {day}; earlier days stand as they were. Vessels whose year changes: {count} of {all}.",
        day=result.plan.frozen_before,
        count=len(rows),
        all=len(case.vessels),
    )
    if (more_t := study.freely_t - result.catch_t) >= SMALLEST_SHOWN_T:
        finding += " " + _("Changing more vessels was found to add only {more:,.1f} t.", more=more_t)
    blocks: list[Block] = [
        Paragraph(finding, "verdict"),
        *(Paragraph(str(warning), "caution") for warning in study.warnings),
        *([table] if rows else []),
    ]
    content = {
        "changes": [
            {"vessel": vessel, "before": list(map(entry_json, before)), "after": list(map(entry_json, after))}
            for vessel, before, after in study.changes
        ],
        "catch_if_all_change_t": rounded(study.freely_t),
    }
    return Document(
        case, result, study=[Section("changes", _("Changes"), blocks, _("What changes"))], study_json=content
    )
