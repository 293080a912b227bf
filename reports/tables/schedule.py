"""The schedule, in the form that ``check`` reads back."""

from dataclasses import replace

from ...data.schema import SCHEDULE
from ...language import _
from ...model.case import Case
from ...model.plan import ACTIVITY_LABELS, Activity
from ...model.result import Result
from ..tally import Hauls
from . import columns
from .table import COUNT, Column, Table


def schedule_table(case: Case, result: Result) -> Table:
    """It has no total, which a reader would take for one more row."""
    hauls = Hauls(result.replay)
    labels = {activity: str(label) for activity, label in ACTIVITY_LABELS.items()}
    read_back = ("vessel", "activity", "start", "end", "zone", "road")
    heads = [
        Column(str(SCHEDULE[name].label), choices=tuple(labels.values()) if name == "activity" else ())
        for name in read_back
    ]
    extra = [Column(_("Days"), COUNT), columns.catch(), columns.enterprise()]
    # The schema's English headers are in lower case, and the rest should look like them.
    heads += [
        replace(column, header=column.header.lower()) if heads[0].header.islower() else column for column in extra
    ]
    rows = [
        (
            *(entry.vessel, labels[entry.activity], entry.start, entry.end, entry.zone, entry.road, entry.days),
            hauls.catch_t(entry.vessel, entry) or (0.0 if entry.activity == Activity.SQUID else None),
            case.vessels[entry.vessel].enterprise,
        )
        for entry in result.plan.entries
    ]
    return Table(str(SCHEDULE.label), heads, rows)
