"""The smallest fleet found, the vessels that are freed, and the vessel-days of the paper's first stage."""

from collections import Counter
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.rules.replay import Replay
from ...model.studies import FleetStudy
from ..document import Document
from ..json_report import fishery_json, outcome_json, rounded
from ..sections import Block, Curve, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, SHARE, Column, Table
from ..tally import share, tally
from ..words import further_advice, percent


def _finding(case: Case, study: FleetStudy) -> str:
    sailing = len(case.vessels) - len(study.freed)
    figures = {"share": percent(study.share), "count": sailing, "all": len(case.vessels)}
    catch = _("They catch {catch:,.1f} t of {best:,.1f} t.", catch=study.result.catch_t, best=study.best.catch_t)
    if study.at_least >= sailing:
        needed = _("Vessels needed to keep {share} % of the best catch found: {count} of {all}.", **figures)
        return " ".join([needed, catch, _("No smaller fleet can do it.")])
    enough = _("Vessels that are enough to keep {share} % of the best catch found: {count} of {all}.", **figures)
    fewer = (
        _("Fewer may do, but not fewer than {count}.", count=study.at_least)
        if study.at_least > 1
        else _("Fewer may do.")
    )
    return " ".join([enough, catch, fewer, further_advice(study.result)])


def _none_freed(case: Case, study: FleetStudy) -> str:
    if study.at_least >= len(case.vessels):
        return _("Every vessel is needed.")
    return _("No vessel was found that can be spared, but none is proven to be indispensable.")


class _Need(NamedTuple):
    fishery: str
    enterprise: str
    type: str
    vessels: int
    ground_days: int
    catch_t: float


def _needs(case: Case, replay: Replay) -> list[_Need]:
    def group(vessel: str, fishery: str) -> tuple[str, str, str]:
        return fishery, case.vessels[vessel].enterprise, case.vessels[vessel].type

    sums = tally(replay.days, lambda day: group(day.vessel, day.fishery))
    sailing = Counter(group(*stay) for stay in {(day.vessel, day.fishery) for day in replay.days})
    return [_Need(*key, sailing[key], *sums[key]) for key in sorted(sums)]


def _need_table(case: Case, replay: Replay, needs: list[_Need]) -> Table:
    heads = [*columns.fishery(case), columns.enterprise(), Column(_("Type")), Column(_("Vessels"), COUNT)]
    heads += [columns.ground_days(), columns.catch()]
    title = _("Vessel-days by zone, enterprise and type")
    return Table(
        _("Vessel-days by fishery, enterprise and type") if case.other_fisheries else title,
        heads,
        [(*columns.fishery_cells(case, need.fishery), *need[1:]) for need in needs],
        columns.total(heads, replay.ground_days, replay.catch_t),
    )


def fleet_document(case: Case, study: FleetStudy) -> Document:
    curve = Table(
        _("Catch against fleet size"),
        [Column(_("Vessels"), COUNT), columns.catch(), Column(_("Share of the best"), SHARE), columns.ground_days()],
        [(n, catch_t, share(catch_t, study.best.catch_t), days) for n, catch_t, days in study.curve],
        note=_("Each row is the best plan found at that size. Sizes far from the answer get only a short search."),
    )
    freed = Table(
        _("Vessels freed for other work") if case.other_fisheries else _("Vessels freed for other fisheries"),
        [columns.vessel(), columns.enterprise(), Column(_("Type"))],
        [(name, case.vessels[name].enterprise, case.vessels[name].type) for name in study.freed],
        note="" if study.freed else _none_freed(case, study),
    )
    needs = _needs(case, study.result.replay)
    content = {
        "share": study.share,
        "vessels": len(case.vessels) - len(study.freed),
        "vessels_at_least": study.at_least,
        "freed": list(study.freed),
        "whole_fleet": outcome_json(study.best),
        "curve": [{"vessels": n, "catch_t": rounded(t), "ground_days": d} for n, t, d in study.curve],
        "vessel_days": [
            fishery_json(case.fisheries[need.fishery])
            | {
                "enterprise": need.enterprise,
                "type": need.type,
                "vessels": need.vessels,
                "ground_days": need.ground_days,
            }
            for need in needs
        ],
    }
    blocks: list[Block] = [Paragraph(_finding(case, study), "verdict"), Curve(curve), curve, freed]
    study_sections = [
        Section("fleet", _("Fleet"), blocks, _("The size of the fleet")),
        Section("days", _("Days planned"), [_need_table(case, study.result.replay, needs)]),
    ]
    return Document(case, study.result, study=study_sections, study_json={"fleet": content})
