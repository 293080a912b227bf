"""Whatever is done to a file, reading it gives a message or a valid case."""

import math
import random
import re
import zipfile
from contextlib import suppress
from datetime import date, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from workbook_kit import FILES, SMALL, edited, rezip, small_sheets, write_csv, write_xlsx

from trawlplan.data import InputError, annotate, read_case, read_plan, schema
from trawlplan.data.faults import Refusal
from trawlplan.data.tables.figures import parse_cell
from trawlplan.data.tables.values import Hints
from trawlplan.language import speaking

JUNK = [
    *(None, "", " ", "-", "x", "Итого", "zone", "Jan", "format", "note", "Северная", "СТР", '"', "{x}", "=A1", "#N/A"),
    *(0, -1, 1, 2, 0.5, 1e300, 1e-300, 10**30, "1,143", "nan", "inf", "1e999", "23 %", "²", "٣", "1,2,3", "a\nb"),
    *(True, date(2025, 7, 1), date(1900, 1, 1), time(1, 30), timedelta(days=2), "31.02.2025"),
]


def assert_valid(case):
    for vessel in case.vessels.values():
        assert 0 <= case.types[vessel.type].time_loss < 1
        assert all(0 <= (case.transit(vessel.name, zone) or 0) < 1000 for zone in case.zones)
    for (zone, kind), rates in case.rates_t.items():
        assert (zone in case.zones, kind in case.types, len(rates)) == (True, True, 12)
    for vessel, zone in case.vessel_days or ():
        assert (vessel in case.vessels, zone in case.zones) == (True, True)
    assert all(zone in case.zones for _name, zone in (*case.quotas_t, *case.transit_days))
    numbers = [*case.quotas_t.values(), *case.factors, *(rate for rates in case.rates_t.values() for rate in rates)]
    assert all(math.isfinite(number) and 0 <= number <= 1e7 for number in numbers)
    assert 0 <= case.target_low <= case.target_high <= 1


def faults_or_valid(path):
    try:
        assert_valid(read_case(path))
    except InputError as error:
        assert_one_line_a_fault(error)
        return error.faults
    return ()


def assert_one_line_a_fault(error):
    for language in ("en", "ru"):
        with speaking(language):
            assert len(str(error).splitlines()) == len(error.faults) + 1 > 1


def damaged_sheets(rng):
    sheets = edited(Zones=[["zone", "tac_tonnes"], ["Южная", 5000]], Crowding=[["vessels", "factor"], [1, 1], [2, 1]])
    for _ in range(rng.randint(1, 4)):
        rows = rng.choice(list(sheets.values()))
        row = rng.choice(rows)
        action = rng.random()
        if action < 0.75:
            row[rng.randrange(len(row))] = rng.choice(JUNK)
        elif action < 0.85:
            rows.insert(rng.randrange(len(rows) + 1), list(row))
        elif action < 0.92:
            row.insert(rng.randrange(len(row)), rng.choice(JUNK))
        else:
            rng.shuffle(rows)
    return sheets


@pytest.mark.slow
@pytest.mark.parametrize("write", [write_xlsx, write_csv])
def test_damaged_cells(write, tmp_path):
    refused = 0
    for seed in range(150):
        path = write(tmp_path / "case", damaged_sheets(random.Random(seed)))
        faults = faults_or_valid(path)
        refused += bool(faults)
        if seed % 15 == 0:
            annotate(path, faults, tmp_path / "marked.xlsx")
    assert 50 < refused < 150


def spoil(content, rng):
    spoilt = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        spoilt[rng.randrange(len(spoilt))] = rng.randrange(256)
    return bytes(spoilt)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_damaged_bytes(ending, tmp_path):
    content, rng = (FILES / f"libreoffice.{ending}").read_bytes(), random.Random(1)
    for _ in range(60):
        (tmp_path / "case").write_bytes(spoil(content, rng))
        faults_or_valid(tmp_path / "case")


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_damaged_xml_in_a_sound_archive(ending, tmp_path):
    source, rng = FILES / f"libreoffice.{ending}", random.Random(2)
    with zipfile.ZipFile(source) as archive:
        parts = [name for name in archive.namelist() if re.search(r"(content|sheet\d|Strings|book)\.xml$", name)]
    for _ in range(60):
        faults_or_valid(rezip(source, tmp_path / "case", rng.choice(parts), lambda xml: spoil(xml, rng)))


@pytest.mark.slow
def test_damaged_csv_and_json_bytes(tmp_path):
    rng = random.Random(3)
    plan = b'{"format": 1, "schedule": [{"vessel": "NA", "activity": "idle", "start": "2025-01-01", "end": 45700}]}'
    for _ in range(100):
        folder = write_csv(tmp_path / "case", small_sheets())
        victim = rng.choice(sorted(folder.iterdir()))
        victim.write_bytes(spoil(victim.read_bytes(), rng))
        faults_or_valid(folder)
        (tmp_path / "plan.json").write_bytes(spoil(plan, rng))
        with suppress(InputError):
            read_plan(tmp_path / "plan.json", SMALL)


COLUMNS = [schema.QUOTAS["tonnes"], schema.VESSEL_TYPES["time_loss"], schema.VESSELS["repair_days"]]


@pytest.mark.slow
@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.text("0123456789 .,-+e%'/т²", max_size=12) | st.text(max_size=8) | st.floats())
def test_any_value_is_refused_or_in_range(value):
    for column in COLUMNS:
        with suppress(Refusal):
            assert column.kind.low <= parse_cell(column, value, Hints()) <= column.kind.high
    with suppress(Refusal):
        assert isinstance(parse_cell(schema.SCHEDULE["start"], value, Hints()), date)
