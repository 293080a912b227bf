"""A small invented case as rows of cells, to be spoilt in one way and read."""

import csv
import io
import zipfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from trawlplan.data import InputError
from trawlplan.data.reading.case import load_case
from trawlplan.model import (
    Absence,
    AbsenceKind,
    Case,
    Closure,
    Fishery,
    Pin,
    RepairWhen,
    Traffic,
    Vessel,
    VesselType,
    Zone,
)
from trawlplan.model.events import Actual, Change, ChangeKind

CASES = Path(__file__).parents[1] / "cases"
FILES = Path(__file__).parent / "files"
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def small_sheets():
    return {
        "Settings": [["setting", "value"], ["year", 2025]],
        "Roads": [["zone", "road"], ["Северная", 1], ["Северная", 2], ["Южная", 1]],
        "VesselTypes": [
            ["type", "endurance_days", "port_days", "maintenance_days", "time_loss"],
            ["СРТМ", 115, 5, 25, 0.23],
            ["СТР", 90, 4, 20, 0.2],
        ],
        "CatchRates": [
            ["zone", "type", *MONTHS],
            ["Северная", "СРТМ", None, None, None, 7.13, 16, 21, 42.5, 36, 29, 27, 18, 16],
            ["Северная", "СТР", None, None, None, 4, 5, 6, 7, 8, 9, 10, 11, 12],
        ],
        "Transit": [["port", "zone", "days"], ["Владивосток", "Северная", 4], ["Владивосток", "Южная", 3]],
        "Vessels": [
            ["vessel", "enterprise", "type", "home_port", "repair_days", "repair_when"],
            ["Алёна", "ООО «Океан»", "СРТМ", "Владивосток", 35, "before"],
            ["NA", "ООО «Океан»", "СТР", "Владивосток", 0, "any"],
            ["Бриз", "Прибой", "СТР", "Владивосток", 20, "after"],
        ],
        "VesselDays": [["vessel", "zone", "days"], ["Алёна", "Северная", 60], ["NA", "Северная", None]],
        "Quotas": [
            ["enterprise", "zone", "tonnes"],
            ["ООО «Океан»", "Северная", 1143.768],
            ["ООО «Океан»", "Южная", 500],
            ["Прибой", "Южная", 2500.5],
        ],
    }


SMALL = Case(
    year=2025,
    zones={"Северная": Zone(name="Северная", roads=("1", "2")), "Южная": Zone(name="Южная", roads=("1",))},
    types={
        "СРТМ": VesselType(name="СРТМ", endurance_days=115, port_days=5, maintenance_days=25, time_loss=0.23),
        "СТР": VesselType(name="СТР", endurance_days=90, port_days=4, maintenance_days=20, time_loss=0.2),
    },
    vessels={
        name: Vessel(name=name, enterprise=owner, type=kind, home_port="Владивосток", repair_days=n, repair_when=when)
        for name, owner, kind, n, when in [
            ("Алёна", "ООО «Океан»", "СРТМ", 35, RepairWhen.BEFORE),
            ("NA", "ООО «Океан»", "СТР", 0, RepairWhen.ANY),
            ("Бриз", "Прибой", "СТР", 20, RepairWhen.AFTER),
        ]
    },
    rates_t={
        ("Северная", "СРТМ"): (0, 0, 0, 7.13, 16, 21, 42.5, 36, 29, 27, 18, 16),
        ("Северная", "СТР"): (0, 0, 0, 4, 5, 6, 7, 8, 9, 10, 11, 12),
    },
    transit_days={("Владивосток", "Северная"): 4, ("Владивосток", "Южная"): 3},
    quotas_t={("ООО «Океан»", "Северная"): 1143.768, ("ООО «Океан»", "Южная"): 500, ("Прибой", "Южная"): 2500.5},
    vessel_days={("Алёна", "Северная"): 60, ("NA", "Северная"): None},
)

FULL = replace(
    SMALL,
    year=2028,
    zones={**SMALL.zones, "Южная": Zone(name="Южная", roads=("1-2", "007"), tac_t=4000.5)},
    types={**SMALL.types, "СТР": replace(SMALL.types["СТР"], speed_knots=10.5, time_loss=14 / 60)},
    distances_nm={("Владивосток", "Южная"): 640.0, ("Невельск", "Южная"): 300.0},
    factors=(1.1, 0.1 + 0.2),
    target_low=0.7,
    target_high=1.0,
    min_stint_days=10,
    note="Invented figures.\nВымышленные данные.",
)
"""The settings and the optional columns differ from their defaults."""

POLLOCK, GREENLING = "Охотская · минтай", "Северная · терпуг"


def _span(month):
    return {"start": date(2028, month, 3), "end": date(2028, month, 12)}


WHOLE_YEAR = replace(
    FULL,
    flexible_voyages=True,
    zones={name: replace(zone, price=130) for name, zone in FULL.zones.items()},
    other_fisheries=(
        Fishery(zone="Охотская", species="минтай", tac_t=9000, price=95.5),
        Fishery(zone="Северная", species="терпуг", roads=("1", "Банка"), price=150),
    ),
    types={
        **FULL.types,
        "СТР": replace(FULL.types["СТР"], max_voyages=6, daily_cap_t=22.5, ground_day_cost=400, transit_day_cost=300),
    },
    vessels={
        **FULL.vessels,
        "Бриз": replace(FULL.vessels["Бриз"], power=0.85, daily_cap_t=18, repair_start=date(2028, 12, 12)),
    },
    rates_t={**FULL.rates_t, (GREENLING, "СРТМ"): (12,) * 12, (POLLOCK, "СТР"): (20, 24, 26, *[0] * 9)},
    road_rates_t={(GREENLING, "Банка", "СРТМ"): (14,) * 12, ("Северная", "2", "СТР"): (9,) * 12},
    transit_days={**FULL.transit_days, ("Владивосток", "Охотская"): 5},
    passage_days={("Северная", "Охотская"): 2, ("Охотская", "Северная"): 3, ("Южная", "Северная"): 1},
    quotas_t={**FULL.quotas_t, ("Прибой", POLLOCK): 3000, ("ООО «Океан»", GREENLING): 700},
    floors={("Прибой", POLLOCK): 0.7},
    transferable={("Прибой", POLLOCK): 0.25},
    vessel_days={**FULL.vessel_days, ("Бриз", POLLOCK): None, ("Алёна", GREENLING): 40},
    closures=(Closure(zone="Охотская", species="минтай", **_span(3)), Closure(zone="Северная", road="1", **_span(8))),
    traffic=(
        Traffic(zone="Северная", vessels=1, **_span(7)),
        Traffic(zone="Северная", species="терпуг", road="Банка", vessels=2, **_span(5)),
    ),
    absences=tuple(Absence(vessel="NA", kind=kind, **_span(month)) for month, kind in enumerate(AbsenceKind, 2)),
    pins=(
        Pin(vessel="Бриз", zone="Охотская", species="минтай", road=None, **_span(2)),
        Pin(vessel="Алёна", zone="Северная", road="2", **_span(9)),
    ),
    actuals=(Actual(day=date(2028, 1, 20), vessel="Бриз", zone="Охотская", species="минтай", road=None, catch_t=17.5),),
    storm_days={"Охотская": (6,) * 12},
    rate_spreads={"Охотская": (0.2,) * 12},
    changes=(
        Change(scenario="Хуже", kind=ChangeKind.RATES, species="squid", factor=0.8),
        Change(
            scenario="Хуже", kind=ChangeKind.QUOTA, zone="Охотская", species="минтай", enterprise="Прибой", factor=0.9
        ),
        Change(scenario="Тесно", kind=ChangeKind.ROADS, zone="Северная", roads=-1),
        Change(scenario="Поломка", kind=ChangeKind.VESSEL_OUT, vessel="NA", **_span(10)),
    ),
)
"""Every sheet and column of format 2. The files ``format-2-*.xlsx`` hold it, so it cannot change."""


def figures(case):
    return replace(case, name="", language="en")


def edited(sheets=None, /, **changes):
    """The small sheets with cells changed: ``Quotas={"C2": "x"}``. A list replaces the sheet; None deletes it."""
    sheets = sheets or small_sheets()
    for name, change in changes.items():
        if not isinstance(change, dict):
            sheets[name] = change
            continue
        for address, value in change.items():
            row, column = openpyxl.utils.coordinate_to_tuple(address)
            sheets[name] += [[] for _ in range(row - len(sheets[name]))]
            cells = sheets[name][row - 1]
            cells += [None] * (column - len(cells))
            cells[column - 1] = value
    return {name: rows for name, rows in sheets.items() if rows is not None}


def write_xlsx(path, sheets, merged=()):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for name, cells in merged:
        workbook[name].merge_cells(cells)
    workbook.save(path)
    return path


def write_csv(folder, sheets, encoding="utf-8", delimiter=",", comma=False):
    folder.mkdir(exist_ok=True)
    for name, rows in sheets.items():
        text = io.StringIO()
        for row in rows:
            cells = [str(cell).replace(".", ",") if comma and isinstance(cell, float) else cell for cell in row]
            csv.writer(text, delimiter=delimiter).writerow(cells)
        (folder / f"{name}.csv").write_bytes(text.getvalue().encode(encoding))
    return folder


def rezip(source, target, part, change):
    """A copy of a zipped workbook with one part's bytes changed."""
    content = io.BytesIO(source.read_bytes())
    with zipfile.ZipFile(content) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return target


def faults_of(path):
    with pytest.raises(InputError) as caught:
        load_case(path)
    return caught.value.faults


def only_fault(path):
    faults = faults_of(path)
    assert len(faults) == 1, "\n".join(map(str, faults))
    return faults[0]


def company_sheets(**changes):
    """The small sheets with pollock in a zone of its own, and no format row; the changes are as for ``edited``."""
    rates = [["Охотская", "СРТМ", *[30] * 12, "минтай"], ["Охотская", "СТР", *[15] * 12, "минтай"]]
    sheets = edited(
        Settings={"A3": "flexible_voyages", "B3": "yes"},
        CatchRates={"O1": "species"},
        Transit={"A4": "Владивосток", "B4": "Охотская", "C4": 5},
        Vessels={"G1": "repair_start", "G2": "01.05.2025", "H1": "power", "H2": 1.2},
        Quotas={"D1": "species", "A5": "Прибой", "B5": "Охотская", "C5": 900, "D5": "минтай"},
        Passages=[["from_zone", "to_zone", "days"], ["Северная", "Охотская", 2]],
    )
    sheets["CatchRates"] += rates
    return edited(sheets, **changes)
