"""Reports the smallest fleet found, the vessels that are freed, and the vessel-days of the paper's first stage."""

from collections import Counter
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.rules.replay import Replay
from ...model.studies import FleetSize, FleetStudy
from ..document import Document
from ..json_report import Json, fishery_json, outcome_json, rounded
from ..money import money_scale, money_text
from ..sections import Block, Curve, Paragraph, Section
from ..sums import share, sums_by
from ..tables import columns
from ..tables.table import COUNT, SHARE, Column, Format, Row, Table
from ..words import further_advice, percent


class _VesselDays(NamedTuple):
    """What the vessels of one enterprise and type do in one fishery."""

    fishery: str
    enterprise: str
    vessel_type: str
    vessels: int
    ground_days: int
    catch_t: float


def fleet_document(case: Case, study: FleetStudy) -> Document:
    replay = study.result.replay
    curve = _curve_table(case, study)
    vessel_days = _vessel_days(case, replay)
    blocks: list[Block] = [Paragraph(_finding(case, study), "verdict"), Curve(curve), curve, _freed_table(case, study)]
    sections = [
        Section("fleet", _("Fleet"), blocks, _("The size of the fleet")),
        Section("days", _("Days planned"), [_vessel_day_table(case, replay, vessel_days)]),
    ]
    return Document(case, study.result, study=sections, study_json={"fleet": _fleet_json(case, study, vessel_days)})


def _finding(case: Case, study: FleetStudy) -> str:
    sailing = len(case.vessels) - len(study.freed)
    result, best = study.result, study.best
    what = _("the best margin found") if result.for_profit else _("the best catch found")
    figures = {"share": percent(study.share), "what": what, "count": sailing, "all": len(case.vessels)}
    catch = _("The year's catch is then {catch:,.1f} t of {best:,.1f} t.", catch=result.catch_t, best=best.catch_t)
    if result.for_profit:
        margin = money_text(case, result.value)
        catch = (
            _("The year's margin is then {margin} of {best}.", margin=margin, best=money_text(case, best.value))
            + " "
            + catch
        )
    if result.plan.frozen_before:
        catch += " " + _("This counts the vessels that fish from {day} on.", day=result.plan.frozen_before)
    if study.at_least >= sailing:
        needed = _("Vessels needed to keep {share} % of {what}: {count} of {all}.", **figures)
        return " ".join([needed, catch, _("No smaller fleet can do it.")])
    enough = _("Vessels that are enough to keep {share} % of {what}: {count} of {all}.", **figures)
    if study.at_least > 1:
        fewer = _("Fewer may do, but not fewer than {count}.", count=study.at_least)
    else:
        fewer = _("Fewer may do.")
    return " ".join([enough, catch, fewer, further_advice(study.result)])


def _curve_table(case: Case, study: FleetStudy) -> Table:
    """The second column is what the plans were made for, and the chart draws that."""
    note = _("Each row is the best plan found at that size. Sizes far from the answer get only a short search.")
    vessels, of_the_best = Column(_("Vessels"), COUNT), Column(_("Share of the best"), SHARE)
    rows: list[Row] = []
    if not study.result.for_profit:
        for size in study.curve:
            rows.append((size.vessels, size.catch_t, share(size.catch_t, study.best.catch_t), size.ground_days))
        header = [vessels, columns.catch(), of_the_best, columns.ground_days()]
        return Table(_("Catch against fleet size"), header, rows, note=note)

    scale = money_scale(case, study.best.value)
    for size in study.curve:
        margin = study.margins[size.vessels]
        rows.append(
            (size.vessels, margin / scale.divisor, share(margin, study.best.value), size.catch_t, size.ground_days)
        )
    margin_column = Column(_("Margin, {unit}", unit=scale.unit), Format(scale.decimals))
    header = [vessels, margin_column, of_the_best, columns.catch(), columns.ground_days()]
    return Table(_("Margin against fleet size"), header, rows, note=note)


def _freed_table(case: Case, study: FleetStudy) -> Table:
    title = _("Vessels freed for other work") if case.other_fisheries else _("Vessels freed for other fisheries")
    rows = [(name, case.vessels[name].enterprise, case.vessels[name].type) for name in study.freed]
    if study.freed:
        note = ""
    elif study.at_least >= len(case.vessels):
        note = _("Every vessel is needed.")
    else:
        note = _("No vessel was found that can be spared, but none is proven to be indispensable.")
    return Table(title, [columns.vessel(), columns.enterprise(), Column(_("Type"))], rows, note=note)


def _vessel_days(case: Case, replay: Replay) -> list[_VesselDays]:
    """Sum the plan by fishery, enterprise and type, in that order."""

    def group_of(vessel: str, fishery: str) -> tuple[str, str, str]:
        return fishery, case.vessels[vessel].enterprise, case.vessels[vessel].type

    sums = sums_by(replay.catches, lambda day: group_of(day.vessel, day.fishery))
    visits = {(day.vessel, day.fishery) for day in replay.catches}
    vessel_counts = Counter(group_of(vessel, fishery) for vessel, fishery in visits)
    return [
        _VesselDays(*group, vessel_counts[group], sums[group].ground_days, sums[group].catch_t)
        for group in sorted(sums)
    ]


def _vessel_day_table(case: Case, replay: Replay, vessel_days: list[_VesselDays]) -> Table:
    if case.other_fisheries:
        title = _("Vessel-days by fishery, enterprise and type")
    else:
        title = _("Vessel-days by zone, enterprise and type")
    header = [
        *columns.fishery(case),
        columns.enterprise(),
        Column(_("Type")),
        Column(_("Vessels"), COUNT),
        columns.ground_days(),
        columns.catch(),
    ]
    rows = []
    for group in vessel_days:
        fishery_cells = columns.fishery_cells(case, group.fishery)
        rows.append(
            (*fishery_cells, group.enterprise, group.vessel_type, group.vessels, group.ground_days, group.catch_t)
        )
    return Table(title, header, rows, columns.total(header, replay.ground_days, replay.catch_t))


def _size_json(case: Case, study: FleetStudy, size: FleetSize) -> Json:
    content = {"vessels": size.vessels, "catch_t": rounded(size.catch_t), "ground_days": size.ground_days}
    if case.has_prices and size.vessels in study.margins:
        content["margin"] = rounded(study.margins[size.vessels])
    return content


def _fleet_json(case: Case, study: FleetStudy, vessel_days: list[_VesselDays]) -> Json:
    return {
        "share": study.share,
        "vessels": len(case.vessels) - len(study.freed),
        "vessels_at_least": study.at_least,
        "freed": list(study.freed),
        "whole_fleet": outcome_json(study.best),
        "curve": [_size_json(case, study, size) for size in study.curve],
        "vessel_days": [
            {
                **fishery_json(case.fisheries[group.fishery]),
                "enterprise": group.enterprise,
                "type": group.vessel_type,
                "vessels": group.vessels,
                "ground_days": group.ground_days,
            }
            for group in vessel_days
        ],
    }
