"""Each cause gives one fault, with its sheet, cell, value and remedy."""

import pickle
from datetime import date

import pytest
from workbook_kit import FILES, edited, faults_of, only_fault, rezip, small_sheets, write_csv, write_xlsx

from trawlplan.data import InputError, read_case, schema
from trawlplan.data.faults import Findings
from trawlplan.data.formats import limits
from trawlplan.data.formats.grid import Grid
from trawlplan.data.tables.labels import Label
from trawlplan.data.tables.links import link
from trawlplan.data.tables.reading import read_rows
from trawlplan.language import msg, speaking
from trawlplan.model import UsageError

SHEETS = small_sheets()
QUOTAS, DAYS = SHEETS["Quotas"], SHEETS["VesselDays"]
CROWDING = ["vessels", "factor"]

# The changes, where the fault is, and words that it must have.
FAULTS = {
    "unknown zone": ({"Quotas": {"B2": "Севрная"}}, "Quotas!B2", "“Севрная”", "Did you mean “Северная”"),
    "unknown type": ({"Vessels": {"C2": "БМРТ-5000"}}, "Vessels!C2", "“VesselTypes” has no such name"),
    "unknown vessel": ({"VesselDays": {"A2": "Алина"}}, "VesselDays!A2", "“Алёна”"),
    "slip where the name is defined": ({"VesselTypes": {"A3": "СТП"}}, "CatchRates!B3", "Vessels!C3, Vessels!C4"),
    "slip in an owner": ({"Quotas": {"A4": "Прибои"}}, "Quotas!A4", "“Прибой”"),
    "slip in one vessel's owner": ({"Vessels": {"B3": "ООО «Окаен»"}}, "Vessels!B3", "“ООО «Океан»”"),
    "legal form left out": ({"Quotas": {"A3": "Океан"}}, "Quotas!A3", "“ООО «Океан»”"),
    "slip in a home port": ({"Vessels": {"D4": "Владивосок"}}, "Vessels!D4", "“Владивосток”"),
    "slip in a transit port": ({"Transit": {"A3": "Владивасток"}}, "Transit!A3", "“Владивосток”"),
    "longer form of a port": ({"Transit": {"A2": "г. Владивосток", "A3": "г. Владивосток"}}, "Transit!A2", "A3"),
    "duplicate row": ({"Quotas": [*QUOTAS, ["ПРИБОЙ", "Южная", 2500.5]]}, "Quotas!A5", "Row 5 repeats row 4"),
    "duplicate road": ({"Roads": {"B3": "1,0"}}, "Roads!A3", "Row 3 repeats row 2"),
    "duplicate setting": ({"Settings": {"A3": "Год", "B3": 2026}}, "Settings!A3", "Row 3 repeats row 2"),
    "duplicate column": ({"Quotas": {"D1": "Квота, т"}}, "Quotas!D1", "also in C1"),
    "duplicate month": ({"CatchRates": {"O1": "Июль"}}, "CatchRates!O1", "also in I1"),
    "duplicate sheet": ({"Квоты": QUOTAS}, "Квоты!", "“Quotas”"),
    "near miss of a column": ({"Vessels": {"B1": "enterprize"}}, "Vessels!B1", "“enterprise”"),
    "near miss of an optional column": ({"Vessels": {"E1": "Дни ремонта"}}, "Vessels!E1", "“repair_days”"),
    "near miss of a month": ({"CatchRates": {"I1": "Jy"}}, "CatchRates!I1", "“Jul”"),
    "month without a header": ({"CatchRates": {"I1": None}}, "CatchRates!I1", "“Jul” is missing"),
    "another unit": ({"Quotas": {"C1": "Квота, доля"}}, "Quotas!C1", "figures in “t”"),
    "near miss of a sheet": ({"VesselDays": None, "VeselDays": DAYS}, "VeselDays!", "“VesselDays”"),
    "sheet of another year": ({"Quotas": None, "Квоты 2024": QUOTAS}, "Квоты 2024!", "“Quotas”"),
    "near miss of a setting": ({"Settings": {"A3": "target_hihg", "B3": 1}}, "Settings!A3", "“target_high”"),
    "near miss of the year": ({"Settings": {"A2": "yaer"}}, "Settings!A2", "“year”"),
    "no year": ({"Settings": {"A2": "format", "B2": 1}}, "Settings!", "“year” is missing"),
    "missing sheet": ({"Roads": None}, "!", "“Roads” is missing"),
    "missing column": ({"VesselDays": [row[:2] for row in DAYS]}, "VesselDays!C1", "“days” is missing"),
    "no header": ({"Vessels": SHEETS["Vessels"][1:]}, "Vessels!", "vessel, enterprise, type, home_port"),
    "no rows": ({"VesselTypes": SHEETS["VesselTypes"][:1]}, "VesselTypes!", "no rows"),
    "no months": ({"CatchRates": [row[:2] for row in SHEETS["CatchRates"]]}, "CatchRates!", "no month"),
    "header sorted into the rows": ({"Quotas": [QUOTAS[1], QUOTAS[0], *QUOTAS[2:]]}, "Quotas!A1", "above the header"),
    "unsaved formula": ({"VesselDays": {"C2": "=50+10"}}, "VesselDays!C2", "“=50+10”", "no saved value"),
    "error cell": ({"CatchRates": {"I2": "#REF!"}}, "CatchRates!I2", "“#REF!”", "holds an error"),
    "error for a defined name": ({"Vessels": {"A2": "#N/A"}}, "Vessels!A2", "holds an error"),
    "number made a date": ({"CatchRates": {"F2": date(2025, 5, 7)}}, "CatchRates!F2", "“07.05.2025”", "Number format"),
    "that date as text": ({"CatchRates": {"F2": "07.май"}}, "CatchRates!F2", "Number format"),
    "road made a date": ({"Roads": {"B2": date(2025, 2, 1)}}, "Roads!B2", "Text format"),
    "ambiguous comma": ({"Quotas": {"C2": "1,143"}}, "Quotas!C2", "“1,143”", "1143 or 1,1430"),
    "ambiguous point": ({"Quotas": {"C2": "1.143", "C4": "2500,5"}}, "Quotas!C2", "1143 or 1.1430"),
    "ambiguous dash": ({"VesselDays": {"C2": "-"}}, "VesselDays!C2", "no limit"),
    "negative": ({"Quotas": {"C2": -5}}, "Quotas!C2", "“-5”", "from 0 to 10,000,000"),
    "huge": ({"CatchRates": {"F2": 1e15}}, "CatchRates!F2", "out of range"),
    "infinite": ({"Quotas": {"C2": "1e999"}}, "Quotas!C2", "out of range"),
    "tiny": ({"CatchRates": {"F2": 1e-7}}, "CatchRates!F2", "too small"),
    "nan": ({"Quotas": {"C2": "nan"}}, "Quotas!C2", "not a number"),
    "two numbers": ({"Quotas": {"C2": "10 20"}}, "Quotas!C2", "not a number"),
    "range": ({"Vessels": {"E2": "20-30"}}, "Vessels!E2", "not a number"),
    "another unit after a number": ({"Quotas": {"C2": "5 мешков"}}, "Quotas!C2", "not a number"),
    "true": ({"Quotas": {"C2": True}}, "Quotas!C2", "“TRUE”"),
    "percent without its sign": ({"VesselTypes": {"E2": 23}}, "VesselTypes!E2", "% sign"),
    "part of a day": ({"Transit": {"C2": 3.5}}, "Transit!C2", "whole number"),
    "blank": ({"Vessels": {"C3": None}}, "Vessels!C3", "“type” is blank"),
    "unknown choice": ({"Vessels": {"F2": "летом"}}, "Vessels!F2", "before, between, after, any"),
    "long name": ({"Vessels": {"A4": "x" * 201}}, "Vessels!A4", "200 letters"),
    "newer format": ({"Settings": {"A3": "format", "B3": 4}, "Roads": None}, "Settings!B3", "newer trawlplan"),
    "targets reversed": ({"Settings": {"A3": "target_low", "B3": 0.99}}, "Settings!B3", "0.98"),
    "hole in crowding": ({"Crowding": [CROWDING, [1, 1], [3, 1], [4, 1]]}, "Crowding!A3", "row for 2"),
    "long crowding": ({"Crowding": [CROWDING, *([n, 1] for n in range(1, 41))]}, "Crowding!A32", "30 rows"),
    "quotas above the tac": ({"Zones": [["zone", "ОДУ"], ["Южная", 3000]]}, "Zones!B2", "3,000.500"),
    "no transit figure": ({"Transit": {"C2": None}}, "Transit!C2", "neither"),
    "no speed": (
        {"Transit": {"C2": None, "D1": "distance_nm", "D2": 900}, "VesselTypes": {"F1": "speed_knots", "F2": 11}},
        "VesselTypes!F3",
        "no speed",
    ),
    "too many vessels": (
        {"Vessels": [SHEETS["Vessels"][0], *([f"V{n}", "E", "СТР", "P"] for n in range(1001))]},
        "Vessels!A1002",
        "1,000 rows",
    ),
    "cell far to the right": ({"Quotas": {"XFD2": 1}}, "Quotas!XFD2", "256 columns"),
    "cell far down": ({"Quotas": {"A50001": 1}}, "Quotas!A50001", "50,000 rows"),
    "cell far down and right": ({"Quotas": {"IV9000": 1}}, "Quotas!IV9000", "too large an area"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_one_cause_gives_one_fault(cause, tmp_path):
    changes, where, *words = FAULTS[cause]
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", edited(**changes)))
    assert f"{fault.sheet}!{fault.cell}" == where
    for word in words:
        assert word in str(fault)
    english = str(fault.problem), str(fault.remedy)
    with speaking("ru"):
        assert str(fault.problem) != english[0]
        assert str(fault.remedy) != english[1]


def test_all_faults_come_at_once(tmp_path):
    sheets = edited(Settings={"B2": 25}, Quotas={"B2": "Западная", "C4": "много"}, Vessels={"C3": "СТМ"})
    with pytest.raises(UsageError) as caught:
        read_case(write_xlsx(tmp_path / "case.xlsx", sheets))
    head, *lines = str(pickle.loads(pickle.dumps(caught.value))).splitlines()
    assert head.endswith("case.xlsx has 4 faults:")
    assert [line.split(":")[0].strip() for line in lines] == [
        "Settings, cell B2, “25”",
        "Vessels, cell C3, “СТМ”",
        "Quotas, cell B2, “Западная”",
        "Quotas, cell C4, “много”",
    ]


def test_a_sheet_of_nothing_but_faults_is_cut_short(tmp_path):
    rows = [QUOTAS[0], *([f"E{n}", "Южная", f"x{n}"] for n in range(1000))]
    faults = faults_of(write_xlsx(tmp_path / "case.xlsx", edited(Quotas=rows)))
    assert len(faults) < 300
    assert "too many faults" in str(faults[-1])


def test_a_merged_amount_is_ambiguous(tmp_path):
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", small_sheets(), [("Quotas", "C2:C3")]))
    assert (fault.cell, "merged" in str(fault)) == ("C2", True)


def test_a_formula_stored_as_zero_by_a_program_that_does_not_compute(tmp_path):
    path = write_xlsx(tmp_path / "case.xlsx", edited(Quotas={"C2": "=1000+143"}))
    rezip(path, path, "xl/worksheets/sheet8.xml", lambda xml: xml.replace(b"</f>", b"</f><v>0</v>"))
    assert "no saved value" in str(only_fault(path))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_error_cells_are_not_closed_months(ending):
    with pytest.raises(InputError) as caught:
        read_case(FILES / f"errors.{ending}")
    found = [(fault.cell, fault.value) for fault in caught.value.faults]
    assert found == [("I4", "#DIV/0!"), ("J4", "07.05.2025"), ("K4", "#N/A")]
    with speaking(caught.value.language):
        assert "Суточный вылов, ячейка I4, «#DIV/0!»: В ячейке ошибка." in str(caught.value)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_password(ending):
    assert "password" in str(only_fault(FILES / f"password.{ending}"))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_file_cut_short(ending, tmp_path):
    (tmp_path / "case").write_bytes((FILES / f"libreoffice.{ending}").read_bytes()[:5000])
    assert "damaged" in str(only_fault(tmp_path / "case"))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("case.xlsx", b"", "is empty"),
        ("Quotas.csv", b"enterprise,zone,tonnes", "Give the folder"),
        ("absent.xlsx", None, "no such file"),
        ("", None, "no CSV files"),
    ],
)
def test_what_is_not_a_case(name, content, words, tmp_path):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert words in str(only_fault(tmp_path / name))


def test_another_workbook_altogether(tmp_path):
    assert "template" in str(only_fault(write_xlsx(tmp_path / "case.xlsx", {"Лист1": [[1]]})))


@pytest.mark.parametrize(
    ("line", "cell", "words"),
    [
        ("Прибой,Южная,2500,5\n".encode(), "C2", "split a number"),
        ("Прибой, АО,Южная,2500\n".encode(), "D2", "quotation marks"),
        ('Прибой,"Южная,1\nПрибой,Северная,2\n'.encode(), "B2", "not closed"),
        ("Прибой,Южная,#Н/Д\n".encode(), "C2", "holds an error"),
        ('Прибой,Южная,"1,143"\n'.encode(), "C2", "thousands"),
        ("Прибой,Южная,1\n".encode() + b"\xff", "", "encoding"),
        ("Pêcherie,Sud,1\n".encode("cp1252"), "", "encoding"),
        ("渔业公司,南,1\n".encode("gbk"), "", "encoding"),
    ],
)
def test_csv_faults(line, cell, words, tmp_path):
    folder = write_csv(tmp_path / "case", small_sheets())
    (folder / "Quotas.csv").write_bytes(b"enterprise,zone,tonnes\n" + line)
    fault = only_fault(folder)
    assert (fault.sheet, fault.cell) == ("Quotas", cell)
    assert words in str(fault)


@pytest.mark.parametrize(
    ("limit", "ending", "words"),
    [
        ("FILE_BYTES", "xls", "file is larger"),
        ("UNPACKED_BYTES", "xlsx", "Unpacked"),
        ("HELD_BYTES", "xlsx", "Unpacked"),
        ("HELD_BYTES", "ods", "Unpacked"),
        ("CELLS", "xlsx", "filled cells"),
        ("CELLS", "xls", "filled cells"),
        ("CELLS", "ods", "filled cells"),
    ],
)
def test_limits(limit, ending, words, monkeypatch):
    monkeypatch.setattr(limits, limit, 70)
    assert words in str(only_fault(FILES / f"libreoffice.{ending}"))


def test_a_new_table_needs_only_its_declaration():
    road = schema.Column(Label("road", "Дорога"), schema.ROAD_NAME, msg("x"), blank=True)
    table = schema.Table(Label("New", "Новая"), msg("x"), (schema.ZONE, road, schema.SCHEDULE["start"]))
    rows = [["Зона", "Дорога", "Начало"], ["северная", "02", "1.7.25"], ["Южная", 2.0, "2025-07-01"]]
    findings, tables = Findings(), {}
    for declared, cells in ((schema.ROADS, SHEETS["Roads"]), (table, rows)):
        grid = Grid(declared.name, {n: dict(enumerate(map(str, row), 1)) for n, row in enumerate(cells, 1)})
        tables[declared] = read_rows(declared, grid, findings)
    link(tables, findings)
    assert tables[table].rows[0].values == {"zone": "Северная", "road": "2", "start": date(2025, 7, 1)}
    assert [(fault.sheet, fault.cell) for fault in findings.faults] == [("New", "B3")]
