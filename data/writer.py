"""Writes a case as a workbook that a planner can go on editing."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..language import Language, speaking
from ..model.case import PAPER_FACTORS, Case
from ..model.fishery import Fishery, InFishery
from . import schema
from .output import save
from .tables.declaration import Table
from .tables.labels import MONTHS
from .tables.species import SQUID

if TYPE_CHECKING:
    from openpyxl import Workbook

Records = Mapping[Table, list[dict[str, object]]]


def write_case(case: Case, path: str | Path, language: Language | None = None) -> Path:
    """Write an .xlsx that reads back as the same case, by default in its own language. Returns where it went."""
    return save(path, workbook_bytes(case, language or case.language))


def workbook_bytes(case: Case | None, language: Language) -> bytes:
    """The guide and the input sheets; without a case, the empty template."""
    from openpyxl import Workbook

    from .guide import fill_guide

    workbook = Workbook()
    workbook.properties.creator = "trawlplan"
    with speaking(language):
        fill_guide(workbook.active, case.note if case else "")
    add_case_sheets(workbook, case, language)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def add_case_sheets(workbook: "Workbook", case: Case | None, language: Language, embedded: bool = False) -> None:
    """Append the input sheets. ``embedded`` prefixes their names, so that they can stand beside a plan's own."""
    from .forms import add_form

    records = _records(case) if case else _blank_records()
    with speaking(language):
        for table in schema.CASE_TABLES:
            if records.get(table) or not (embedded and table.optional):
                add_form(workbook, table, records.get(table, []), embedded)


def by_month(figures: Sequence[float]) -> dict[str, object]:
    return {month.en: figure or None for month, figure in zip(MONTHS, figures, strict=True)}


def crowding_records(factors: tuple[float, ...]) -> list[dict[str, object]]:
    return [{"vessels": vessels, "factor": factor} for vessels, factor in enumerate(factors, 1)]


def _setting_records(given: Mapping[str, object]) -> list[dict[str, object]]:
    values = {**given, "format": schema.FORMAT}
    return [{"setting": row.name, "value": values.get(row.name, row.default)} for row in schema.SETTING_ROWS]


def _blank_records() -> Records:
    return {
        schema.SETTINGS: _setting_records({"flexible_voyages": True}),
        schema.CROWDING: crowding_records(PAPER_FACTORS),
    }


def _records(case: Case) -> Records:
    """Each table's rows by column name: the reverse of the reader's ``_build``."""
    vessel_days = case.vessel_days or {}
    if case.vessel_days == {}:  # Nobody sails, but a sheet without rows would let everybody.
        vessel_days = {(vessel, name): 0 for vessel in list(case.vessels)[:1] for name in case.fisheries}
    squid = SQUID.en if case.other_fisheries else None  # Among other species, a blank would look like an omission.

    def fields(part: Fishery | InFishery) -> dict[str, object]:
        return {**vars(part), "species": part.species or squid}

    def where(name: str) -> dict[str, object]:
        fishery = case.fisheries.get(name, Fishery(zone=name))
        return {"zone": fishery.zone, "species": fishery.species or squid}

    return {
        schema.SETTINGS: _setting_records(vars(case)),
        schema.ZONES: [
            {**fields(fishery), "tac_tonnes": fishery.tac_t}
            for fishery in case.fisheries.values()
            if fishery.tac_t or fishery.price is not None or case.other_fisheries
        ],
        schema.ROADS: [{**fields(f), "road": road} for f in case.fisheries.values() for road in f.roads],
        schema.CROWDING: crowding_records(case.factors),
        schema.VESSEL_TYPES: [
            {**vars(kind), "type": kind.name}
            | {"ground_day_cost": kind.ground_day_cost or None, "transit_day_cost": kind.transit_day_cost or None}
            for kind in case.types.values()
        ],
        schema.CATCH_RATES: [
            *({**where(name), "type": kind, **by_month(rates)} for (name, kind), rates in case.rates_t.items()),
            *({**where(at[0]), "road": at[1], "type": at[2], **by_month(t)} for at, t in case.road_rates_t.items()),
        ],
        schema.TRANSIT: [
            {"port": at[0], "zone": at[1], "days": case.transit_days.get(at), "distance_nm": case.distances_nm.get(at)}
            for at in {**case.transit_days, **case.distances_nm}
        ],
        schema.PASSAGES: [{"from_zone": at[0], "to_zone": at[1], "days": n} for at, n in case.passage_days.items()],
        schema.VESSELS: [{**vars(vessel), "vessel": vessel.name} for vessel in case.vessels.values()],
        schema.VESSEL_DAYS: [{"vessel": at[0], **where(at[1]), "days": days} for at, days in vessel_days.items()],
        schema.QUOTAS: [
            {"enterprise": at[0], **where(at[1]), "tonnes": t}
            | {"floor": case.floors.get(at), "transferable": case.transferable.get(at)}
            for at, t in case.quotas_t.items()
        ],
        schema.CLOSURES: [fields(closure) for closure in case.closures],
        schema.TRAFFIC: [fields(others) for others in case.traffic],
        schema.UNAVAILABLE: [vars(absence) for absence in case.absences],
        schema.PINNED: [fields(pin) for pin in case.pins],
        schema.ACTUALS: [{**fields(actual), "date": actual.day, "tonnes": actual.catch_t} for actual in case.actuals],
        schema.STORMS: [{"zone": zone, **by_month(days)} for zone, days in case.storm_days.items()],
        schema.RATE_SPREAD: [{"zone": zone, **by_month(shares)} for zone, shares in case.rate_spreads.items()],
        schema.SCENARIOS: [{**vars(change), "change": change.kind} for change in case.changes],
    }
