"""The schedule, in the form that ``check`` reads back."""

from dataclasses import replace

from ...data.schema import SCHEDULE
from ...language import _, local
from ...model.case import Case
from ...model.events import AbsenceKind
from ...model.plan import ACTIVITY_LABELS, Activity, Entry, Plan
from ...model.result import Result
from ..fisheries import species_name
from ..spells import Kind, Spell, spells
from ..tally import Hauls
from . import columns
from .table import COUNT, Column, Table

_REMARKED = (Kind.TRANSIT, Kind.PASSAGE, Kind.STOPPED, Kind.ENGAGED)


def _remarks(case: Case, plan: Plan) -> dict[Entry, str]:
    """What a row's activity leaves unsaid: where a transit goes, and which days are stopped or engaged."""
    remarks = {}
    for entries in plan.by_vessel().values():
        told = [spell for spell in spells(case, entries) if spell.kind in _REMARKED]
        for entry in entries:
            own = (spell for spell in told if spell.entry.start <= entry.end and entry.start <= spell.entry.end)
            remarks[entry] = "; ".join(map(_remark, own))
    return remarks


def _remark(spell: Spell) -> str:
    if spell.entry.activity == Activity.TRANSIT:
        return f"{spell.name}: {spell.where}" if spell.where else ""
    return f"{spell.name}: {local(spell.entry.start)} – {local(spell.entry.end)}"


def schedule_table(case: Case, result: Result) -> Table:
    """It has no total, which a reader would take for one more row."""
    hauls = Hauls(result.replay)
    labels = {activity: str(label) for activity, label in ACTIVITY_LABELS.items()}
    choices = tuple(text for activity, text in labels.items() if case.flexible_voyages or activity != Activity.WAITING)
    read_back = ("vessel", "activity", "start", "end", "zone", *(["species"] if case.other_fisheries else []), "road")
    heads = [Column(str(SCHEDULE[name].label), choices=choices if name == "activity" else ()) for name in read_back]
    remarked = case.flexible_voyages or any(absence.kind == AbsenceKind.ENGAGED for absence in case.absences)
    remarks = _remarks(case, result.plan) if remarked else {}
    extra = [Column(_("Days"), COUNT), columns.catch(), columns.enterprise()]
    extra += [Column(_("Details"), long=True)] if remarked else []
    # The schema's English headers are in lower case, and the rest should look like them.
    heads += [
        replace(column, header=column.header.lower()) if heads[0].header.islower() else column for column in extra
    ]
    rows = [
        (
            *(entry.vessel, labels[entry.activity], entry.start, entry.end, entry.zone),
            *([species_name(entry.species) if entry.in_stint else None] if case.other_fisheries else []),
            entry.road,
            entry.days,
            hauls.catch_t(entry.vessel, entry) or (0.0 if entry.in_stint else None),
            case.vessels[entry.vessel].enterprise,
            *([remarks[entry] or None] if remarked else []),
        )
        for entry in result.plan.entries
    ]
    return Table(str(SCHEDULE.label), heads, rows)
