"""Reports what a plan made in mid-year changes."""

from collections.abc import Sequence
from dataclasses import replace

from ...language import _, local
from ...model.case import Case
from ...model.plan import ACTIVITY_LABELS, Entry
from ...model.studies import Replanning
from ..document import Document
from ..fisheries import place_title
from ..json_report import Json, entry_json, rounded
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import Column, Table
from ..words import SMALLEST_SHOWN_T


def replanning_document(case: Case, study: Replanning) -> Document:
    blocks: list[Block] = [Paragraph(_finding(case, study), "verdict")]
    blocks += [Paragraph(str(warning), "caution") for warning in study.warnings]
    if study.changes:
        blocks.append(_change_table(case, study))
    section = Section("changes", _("Changes"), blocks, _("What changes"))
    return Document(case, study.result, study=[section], study_json=_replanning_json(study))


def _finding(case: Case, study: Replanning) -> str:
    finding = _(
        "Planned anew from {day}; earlier days stand as they were. Vessels whose year changes: {count} of {all}.",
        day=study.result.plan.frozen_before,
        count=len(study.changes),
        all=len(case.vessels),
    )
    forgone_t = study.freely_t - study.result.catch_t
    if forgone_t >= SMALLEST_SHOWN_T:
        finding += " " + _("Changing more vessels was found to add only {more:,.1f} t.", more=forgone_t)
    return finding


def _change_table(case: Case, study: Replanning) -> Table:
    header = [
        columns.vessel(),
        columns.enterprise(),
        Column(_("Before"), long=True),
        Column(_("After"), long=True),
        replace(columns.ground_days(), signed=True),
    ]
    rows = []
    for vessel, before, after in study.changes:
        dropped = _entries_text(case, [entry for entry in before if entry not in after])
        if after == before:
            added = _("the same; only its other days change")
        else:
            added = _entries_text(case, [entry for entry in after if entry not in before])
        more_days = _ground_days(after) - _ground_days(before)
        rows.append((vessel, case.vessels[vessel].enterprise, dropped, added, more_days))
    return Table(_("Stints, maintenance and repair that change"), header, rows)


def _entries_text(case: Case, entries: Sequence[Entry]) -> str:
    """Write a line for each entry, or a dash if there are none."""
    lines = []
    for entry in entries:
        name = place_title(case, entry.fishery, entry.road) if entry.in_stint else str(ACTIVITY_LABELS[entry.activity])
        # The last space must not break, or a road's number could stand alone on a line.
        name = "\N{NO-BREAK SPACE}".join(name.rsplit(" ", 1))
        lines.append(f"{local(entry.start)} – {local(entry.end)} {name}")
    return "\n".join(lines) or "–"


def _ground_days(entries: Sequence[Entry]) -> int:
    return sum(entry.days for entry in entries if entry.in_stint)


def _replanning_json(study: Replanning) -> Json:
    return {
        "changes": [
            {"vessel": vessel, "before": list(map(entry_json, before)), "after": list(map(entry_json, after))}
            for vessel, before, after in study.changes
        ],
        "catch_if_all_change_t": rounded(study.freely_t),
    }
