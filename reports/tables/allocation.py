"""Tabulates where each vessel fishes in each month."""

from collections import defaultdict
from collections.abc import Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.replay import Replay
from ..fisheries import place_labels
from ..sums import sums_by
from ..words import method_name, month_names
from . import columns
from .table import COUNT, TONNES, Column, Row, Table, Value


def allocation_table(case: Case, replay: Replay) -> Table:
    """Make a row for each vessel and fishery, with roads, days and tonnes under each month of the season."""
    by_month = sums_by(replay.catches, lambda day: day.day.month)
    season = range(min(by_month), max(by_month) + 1) if by_month else range(0)

    header = [columns.vessel(), columns.enterprise(), Column(_("Type")), *columns.fishery(case)]
    key_columns = len(header) if case.other_fisheries or case.flexible_voyages else 1
    header += [columns.ground_days(_("Whole year")), columns.catch(_("Whole year"))]
    total = list(columns.total(header, replay.ground_days, replay.catch_t))
    for month in season:
        name = month_names()[month - 1]
        header += [Column(_("Road"), COUNT, name), Column(_("Days"), COUNT, name), Column(_("Tonnes"), TONNES, name)]
        total += [None, by_month[month].ground_days, by_month[month].catch_t]
    return Table(_("Vessels by month and road"), header, _rows(case, replay, season), total, key_columns=key_columns)


def compared_allocation_table(case: Case, plans: Sequence[Result]) -> Table:
    """Put each vessel's roads in several plans one under another. It is narrow enough for a page."""
    labels = place_labels(case)
    places: dict[tuple[int, str, int], list[str]] = defaultdict(list)
    for number, plan in enumerate(plans):
        for (vessel, fishery, month), roads in _roads_used(plan.replay).items():
            places[number, vessel, month] += [labels[fishery, road or None][0] for road in roads]
    season = sorted({month for _number, _vessel, month in places})

    header = [columns.vessel(), Column(_("Method")), *(Column(month_names()[month - 1]) for month in season)]
    rows = []
    for vessel in case.vessels:
        for number, plan in enumerate(plans):
            months = ["\n".join(places.get((number, vessel, month), ())) for month in season]
            rows.append((vessel if number == 0 else "", method_name(plan), *months))
    return Table(_("Vessels by month and road"), header, rows, note=_("The roads are labelled as on the calendar."))


def _rows(case: Case, replay: Replay, season: range) -> list[Row]:
    yearly = sums_by(replay.catches, lambda day: (day.vessel, day.fishery))
    monthly = sums_by(replay.catches, lambda day: (day.vessel, day.fishery, day.day.month))
    roads = _roads_used(replay)
    fisheries_by_vessel = defaultdict(list)
    for name, fishery in yearly:
        fisheries_by_vessel[name].append(fishery)

    rows: list[Row] = []
    for name, vessel in case.vessels.items():
        fisheries = fisheries_by_vessel[name] or [""]  # a vessel that does not fish still gets a row
        for fishery in fisheries:
            row: list[Value] = [name, vessel.enterprise, vessel.type, *columns.fishery_cells(case, fishery)]
            row += [yearly[name, fishery].ground_days, yearly[name, fishery].catch_t]
            for month in season:
                key = (name, fishery, month)
                if key in monthly:
                    row += [", ".join(roads.get(key, ())) or None, monthly[key].ground_days, monthly[key].catch_t]
                else:
                    row += [None, None, None]
            rows.append(row)
    return rows


def _roads_used(replay: Replay) -> dict[tuple[str, str, int], list[str]]:
    """List the roads by vessel, fishery and month, in order of first use. Without roads, the name is blank."""
    visits = dict.fromkeys((day.vessel, day.fishery, day.day.month, day.road) for day in replay.days)
    roads = defaultdict(list)
    for vessel, fishery, month, road in visits:
        roads[vessel, fishery, month].append(road or "")
    return roads
