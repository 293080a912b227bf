"""Tabulates the first stage of the paper's method: how many days each vessel is allowed in each fishery."""

from ...language import _
from ...model.case import Case
from ...model.result import Result
from . import columns
from .table import COUNT, Column, Table


def first_stage_table(case: Case, dp: Result) -> Table:
    group = _("Days for each vessel")
    header = [
        *columns.fishery(case),
        columns.enterprise(),
        Column(_("Type")),
        Column(_("Vessels"), COUNT),
        Column(_("Fishing days"), COUNT, group),
        Column(_("Lost days"), COUNT, group),
        Column(_("Ground days"), COUNT, group),
        Column(_("Taken from")),
    ]
    rows = [
        (
            *columns.fishery_cells(case, days.fishery),
            days.enterprise,
            days.vessel_type,
            days.vessels,
            days.fishing_days,
            days.lost_days,
            days.ground_days,
            _("the vessel-days given") if days.is_given else _("the quota"),
        )
        for days in dp.first_stage
    ]
    note = _(
        "These days are the most that the DP as published may use. From a quota, the fishing days are the tonnes to be "
        "caught, divided by the mean daily catch of the enterprise's vessels over the season. The lost days are added "
        "by the type's share of lost time."
    )
    return Table(_("The DP's first stage"), header, rows, note=note)
