"""Tabulates the schedule, in the form that ``check`` reads back."""

from dataclasses import replace

from ...data.schema import SCHEDULE
from ...language import _, local
from ...model.case import Case
from ...model.events import AbsenceKind
from ...model.plan import ACTIVITY_LABELS, Activity, Entry, Plan
from ...model.result import Result
from ..fisheries import species_name
from ..spells import Kind, Spell, spells
from ..sums import DailyCatches
from . import columns
from .table import COUNT, Column, Table, Value

_KINDS_WITH_DETAILS = (Kind.TRANSIT, Kind.PASSAGE, Kind.STOPPED, Kind.ENGAGED)


def schedule_table(case: Case, result: Result) -> Table:
    """Make a row for each entry of the plan. There is no total, which a reader would take for one more row."""
    catches = DailyCatches(result.replay)
    labels = {activity: str(label) for activity, label in ACTIVITY_LABELS.items()}
    has_details = case.flexible_voyages or any(absence.kind == AbsenceKind.ENGAGED for absence in case.absences)
    details = _details(case, result.plan) if has_details else {}

    rows = []
    for entry in result.plan.entries:
        row: list[Value] = [entry.vessel, labels[entry.activity], entry.start, entry.end, entry.zone]
        if case.other_fisheries:
            row.append(species_name(entry.species) if entry.in_stint else None)
        catch_t = catches.catch_t(entry.vessel, entry)
        shown_catch_t = catch_t if catch_t or entry.in_stint else None
        row += [entry.road, entry.days, shown_catch_t, case.vessels[entry.vessel].enterprise]
        if has_details:
            row.append(details[entry] or None)
        rows.append(tuple(row))
    return Table(str(SCHEDULE.label), _header(case, has_details), rows)


def _header(case: Case, has_details: bool) -> list[Column]:
    """List the columns that ``check`` reads back, and then those that only inform the planner."""
    activities = tuple(
        str(label)
        for activity, label in ACTIVITY_LABELS.items()
        if case.flexible_voyages or activity != Activity.WAITING
    )
    names = ["vessel", "activity", "start", "end", "zone", "species", "road"]
    if not case.other_fisheries:
        names.remove("species")
    read_back = [Column(str(SCHEDULE[name].label), choices=activities if name == "activity" else ()) for name in names]

    informative = [Column(_("Days"), COUNT), columns.catch(), columns.enterprise()]
    if has_details:
        informative.append(Column(_("Details"), long=True))
    # The schema's English headers are in lower case, and the rest should look like them.
    if read_back[0].header.islower():
        informative = [replace(column, header=column.header.lower()) for column in informative]
    return read_back + informative


def _details(case: Case, plan: Plan) -> dict[Entry, str]:
    """Say what each row's activity leaves unsaid: where a transit goes, and which days are stopped or engaged."""
    details = {}
    for entries in plan.by_vessel().values():
        detailed = [spell for spell in spells(case, entries) if spell.kind in _KINDS_WITH_DETAILS]
        for entry in entries:
            overlapping = [
                spell for spell in detailed if spell.entry.start <= entry.end and entry.start <= spell.entry.end
            ]
            details[entry] = "; ".join(map(_spell_details, overlapping))
    return details


def _spell_details(spell: Spell) -> str:
    if spell.entry.activity == Activity.TRANSIT:
        return f"{spell.name}: {spell.where}" if spell.where else ""
    return f"{spell.name}: {local(spell.entry.start)} – {local(spell.entry.end)}"
