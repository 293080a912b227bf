"""What a plan made in mid-year changes."""

from collections.abc import Sequence
from dataclasses import replace

from ...language import _, local
from ...model.case import Case
from ...model.plan import ACTIVITY_LABELS, Entry
from ...model.studies import Replanning
from ..document import Document
from ..fisheries import place_title
from ..json_report import entry_json, rounded
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import Column, Table
from ..words import SMALLEST_SHOWN_T


def _lines(case: Case, entries: Sequence[Entry], others: Sequence[Entry]) -> str:
    """The entries that ``others`` does not have."""

    def line(entry: Entry) -> str:
        what = place_title(case, entry.fishery, entry.road) if entry.in_stint else ACTIVITY_LABELS[entry.activity]
        what = "\N{NO-BREAK SPACE}".join(str(what).rsplit(" ", 1))  # never a road's number on a line of its own
        return f"{local(entry.start)} – {local(entry.end)} {what}"

    return "\n".join(line(entry) for entry in entries if entry not in others) or "–"


def _ground_days(entries: Sequence[Entry]) -> int:
    return sum(entry.days for entry in entries if entry.in_stint)


def replanning_document(case: Case, study: Replanning) -> Document:
    result = study.result
    rows = [
        (
            vessel,
            case.vessels[vessel].enterprise,
            _lines(case, before, after),
            _lines(case, after, before) if after != before else _("the same; only its other days change"),
            _ground_days(after) - _ground_days(before),
        )
        for vessel, before, after in study.changes
    ]
    heads = [columns.vessel(), columns.enterprise(), Column(_("Before"), long=True), Column(_("After"), long=True)]
    heads.append(replace(columns.ground_days(), signed=True))
    table = Table(_("Stints, maintenance and repair that change"), heads, rows)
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
