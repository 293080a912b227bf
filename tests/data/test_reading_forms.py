"""A file as a planner types it gives the same case as a clean one."""

from dataclasses import replace
from datetime import date

import pytest
from workbook_kit import CASES, FILES, MONTHS, SMALL, edited, figures, rezip, small_sheets, write_csv, write_xlsx

from trawlplan.data import read_case
from trawlplan.data.reading.case import load_case

QUOTAS = small_sheets()["Quotas"]
RATES = small_sheets()["CatchRates"]
RUSSIAN_MONTHS = "Январь Февраль Март Апрель Май Июнь Июль Август Сентябрь Октябрь Ноябрь Декабрь"


def months(headers):
    return {"CatchRates": [["zone", "type", *headers], *RATES[1:]]}


FORMS = {
    "clean": {},
    "russian names": {"Quotas": None, "Квоты": [["Предприятие", "Зона", "Квота"], *QUOTAS[1:]]},
    "case and spacing": {"Quotas": None, " КВОТЫ ": [["предприятие ", "ЗОНА", " к в о т а"], *QUOTAS[1:]]},
    "spaces for underscores": {"Vessels": {"D1": "Home Port", "E1": "repair days"}},
    "column order": {"Quotas": [row[::-1] for row in QUOTAS]},
    "unit after a comma": {"Quotas": {"C1": "Квота, т"}, "VesselTypes": {"B1": "Автономность,\nсут."}},
    "unit in brackets": {"Quotas": {"C1": "tonnes (t)"}, "CatchRates": {"F1": "Апрель (т/сут.)"}},
    "year in a header": {"Quotas": {"C1": "Квота на 2025 г., тонн"}},
    "both languages in a header": {"Quotas": {"B1": "Зона / zone"}},
    "month names": months(RUSSIAN_MONTHS.split()),
    "short month names": months([name[:3].lower() + "." for name in RUSSIAN_MONTHS.split()]),
    "month numbers": months(range(1, 13)),
    "month dates": months([date(2025, month, 1) for month in range(1, 13)]),
    "month dates as text": months([f"01.{month:02}.2025" for month in range(1, 13)]),
    "months with a year": months([f"{name}-25" for name in MONTHS]),
    "header of two rows": {"CatchRates": [["Зона", "Тип", "Месяц"], [None, None, *MONTHS], *RATES[1:]]},
    "title": {"Quotas": [["Квоты на 2025 год"], ["Зона"], [], *QUOTAS]},
    "title that is a column's name": {"Quotas": [["Квота"], *([None, *row] for row in QUOTAS)]},
    "away from A1": {"Quotas": [[], [], *([None, None, *row] for row in QUOTAS)]},
    "empty rows and columns": {"Quotas": [line for a, b, c in QUOTAS for line in ([a, None, b, None, c], [])]},
    "note column": {"Quotas": {"D1": "Примечание", "D2": "Итого по договору", "D3": "#N/A", "D9": "x"}},
    "total in a note on the left": {"Quotas": [["note", *QUOTAS[0]], *(["Всего", *row] for row in QUOTAS[1:])]},
    "numbered rows": {"Quotas": [[n or "№ п/п", *row] for n, row in enumerate(QUOTAS)]},
    "numbered columns": {"Quotas": [QUOTAS[0], [1, 2, 3], *QUOTAS[1:]]},
    "row of units": {"Quotas": [QUOTAS[0], ["-", None, "т"], *QUOTAS[1:]]},
    "header repeated": {"Quotas": [*QUOTAS[:2], QUOTAS[0], *QUOTAS[2:]]},
    "total": {"Quotas": [*QUOTAS, ["Total", None, "=SUM(C2:C4)"]]},
    "total in the second column": {"Quotas": [*QUOTAS, [None, "ВСЕГО:", 4144.268]]},
    "total without a label": {"Quotas": [*QUOTAS, [None, None, 4144.268]]},
    "subtotals": {"Quotas": [*QUOTAS, ["Итого по зоне", "Южная", 3000.5], ["Прибой Total", None, 2500.5]]},
    "ditto marks": {"Quotas": {"A3": '-"-', "B4": "то же"}},
    "decimal comma": {"Quotas": {"C2": "1143,768"}, "VesselTypes": {"E2": "0,23"}},
    "spaces in numbers": {"Quotas": {"C2": "1 143,768", "C4": "2\xa0500.5", "C3": " 500\u202f"}},
    "both separators": {"Quotas": {"C2": "1,143.768", "C4": "2.500,5"}},
    "only one reading is in range": {"CatchRates": {"F2": "7,130"}},
    "numbers as text": {"Settings": {"B2": "2025"}, "Vessels": {"E2": "35.0"}},
    "unit after a number": {"Settings": {"B2": "2025 г."}, "Vessels": {"E2": "35 сут."}, "Quotas": {"C3": "500 т"}},
    "noise of a formula": {"Vessels": {"E2": 35.00000000000001}},
    "percent sign": {"VesselTypes": {"E2": "23 %", "E3": "20%"}},
    "percent in the header": {"VesselTypes": {"E1": "Потери времени, %", "E2": 23, "E3": 20}},
    "dashes": {"CatchRates": {"C2": "-", "D2": "—", "E2": " – "}, "Vessels": {"E3": "-", "F3": "-"}},
    "russian choices": {"Vessels": {"F2": "До рейсов", "F3": None, "F4": "после"}},
    "russian settings": {"Settings": [["Параметр", "Значение"], ["ГОД", 2025], ["Цель до, %", 98], ["Цель от", None]]},
    "names by case and spaces": {"Quotas": {"B2": " СЕВЕРНАЯ", "A4": "при бой"}},
    "names by yo": {"VesselDays": {"A2": "Алена"}},
    "names by quotation marks": {"Quotas": {"A2": 'ООО "Океан"', "A3": "ООО Океан"}},
    "names by look-alikes": {"Vessels": {"C2": "CPTM", "C3": "ctp"}},
    "invisible characters": {"Vessels": {"A2": "Алёна\u200b", "D2": "Влади\xadвосток"}},
    "roads as text": {"Roads": {"B2": "1", "B3": "2.0", "B4": 1.0}},
    "optional sheets without rows": {"Zones": [["zone", "tac_tonnes"]], "Crowding": []},
}


@pytest.mark.parametrize("form", FORMS)
def test_form_reads_as_the_clean_case_without_a_warning(form, tmp_path):
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", edited(**FORMS[form])))
    assert figures(loaded.case) == SMALL
    assert not loaded.warnings


WARNED = {
    "extra sheet": ({"Черновик": [["zone", 1]]}, "Черновик", ""),
    "near sheet name with other contents": ({"Zones map": [["see the chart"]]}, "Zones map", ""),
    "extra column": ({"Vessels": {"G1": "Капитан", "G2": "x"}}, "Vessels", "G1"),
    "figures without a header": ({"Quotas": {"E3": 17}}, "Quotas", "E3"),
    "unknown setting": ({"Settings": {"A3": "Бассейн", "B3": "ДВ"}}, "Settings", "A3"),
    "filled-down keys": ({"Quotas": {"A3": None, "B4": None}}, "Quotas", "A3"),
    "filled-down enterprise": ({"Vessels": {"B3": None}}, "Vessels", "B3"),
    "footnote": ({"Roads": {"A5": "* предварительно"}}, "Roads", "A5"),
    "signature": ({"Quotas": {"A7": "Начальник отдела"}}, "Quotas", "A7"),
    "closed months left out": ({"CatchRates": [row[:2] + row[5:] for row in RATES]}, "CatchRates", ""),
}


@pytest.mark.parametrize("form", WARNED)
def test_what_is_ignored_or_assumed_is_named(form, tmp_path):
    changes, sheet, cell = WARNED[form]
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", edited(**changes)))
    assert figures(loaded.case) == SMALL
    assert [(warning.sheet, warning.cell) for warning in loaded.warnings] == [(sheet, cell)]


def test_merged_cells_fill_their_rows_and_columns(tmp_path):
    sheets = edited(CatchRates={"C2": "—"})
    merged = [("Roads", "A2:A3"), ("Vessels", "D2:D4"), ("Quotas", "B3:B4"), ("CatchRates", "C2:E3")]
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", sheets, merged))
    assert (figures(loaded.case), loaded.warnings) == (SMALL, ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.parametrize(("delimiter", "comma"), [(",", False), (",", True), (";", True), ("\t", True)])
def test_csv_folder(encoding, delimiter, comma, tmp_path):
    sheets = small_sheets()
    if encoding == "cp866":  # It has no angle quotes.
        sheets = edited(Quotas={"A2": "ООО Океан", "A3": "ООО Океан"}, Vessels={"B2": "ООО Океан", "B3": "ООО Океан"})
    case = read_case(write_csv(tmp_path / "путина 2025.1", sheets, encoding, delimiter, comma))
    assert (case.name, case.rates_t, case.types) == ("путина 2025.1", SMALL.rates_t, SMALL.types)
    assert list(case.quotas_t.values()) == list(SMALL.quotas_t.values())
    assert list(case.vessels) == list(SMALL.vessels)


def test_semicolon_file_shows_its_decimal_mark(tmp_path):
    folder = write_csv(tmp_path / "case", edited(Quotas={"C3": 175.512}), delimiter=";", comma=True)
    assert read_case(folder).quotas_t["ООО «Океан»", "Южная"] == 175.512


def test_csv_with_a_declared_separator_and_files_that_are_not_sheets(tmp_path):
    folder = write_csv(tmp_path / "case", small_sheets())
    (folder / "Settings.csv").write_bytes(b"sep=;\r\nsetting;value\r\nyear;2025\r\n;;\r\n")
    for name in ("~$Quotas.csv", "._Quotas.csv", "plan.xlsx"):
        (folder / name).write_bytes(b"\0\1")
    loaded = load_case(folder)
    assert (figures(loaded.case), loaded.warnings) == (SMALL, ())


def in_latin(case):
    latin = {"СРТМ": "SRTM", "СТР": "STR", "ТМС": "TMS", "РС": "RS"}
    return replace(
        figures(case),
        types={latin[name]: replace(kind, name=latin[name]) for name, kind in case.types.items()},
        vessels={name: replace(vessel, type=latin[vessel.type]) for name, vessel in case.vessels.items()},
        rates_t={(zone, latin[kind]): rates for (zone, kind), rates in case.rates_t.items()},
    )


@pytest.mark.parametrize(
    "path", [CASES / "kuril-8-typed-ru.xlsx", *sorted(FILES.glob("libreoffice.*"))], ids=lambda path: path.name
)
def test_typed_workbook_is_kuril_8(path):
    case, clean = read_case(path), figures(read_case(CASES / "kuril-8"))
    assert (in_latin(case), case.language, case.name) == (clean, "ru", path.stem)
    assert list(case.vessels) == list(clean.vessels)


@pytest.mark.parametrize("name", ["case.xlsm", "CASE.XLS", "case"])
def test_the_content_decides_the_format_and_not_the_ending(name, tmp_path):
    assert figures(read_case(str(write_xlsx(tmp_path / name, small_sheets())))) == SMALL


@pytest.mark.slow
def test_sheet_formatted_to_the_last_row(tmp_path):
    empty = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(5, 1_048_577))
    path = write_xlsx(tmp_path / "case.xlsx", small_sheets())
    rezip(path, path, "xl/worksheets/sheet8.xml", lambda xml: xml.replace(b"</sheetData>", empty + b"</sheetData>"))
    assert figures(read_case(path)) == SMALL


def test_a_large_sheet_of_the_users_own_is_not_read(tmp_path):
    assert figures(read_case(write_xlsx(tmp_path / "case.xlsx", edited(Log=[[None] * 999 + [1]])))) == SMALL


def test_an_enterprise_may_be_called_total(tmp_path):
    case = read_case(write_xlsx(tmp_path / "case.xlsx", edited(Vessels={"B4": "Total"}, Quotas={"A4": "Total"})))
    assert case.quotas_t["Total", "Южная"] == 2500.5


@pytest.mark.parametrize("sheet", [None, [["vessel", "zone", "days"]]])
def test_without_vessel_days_quotas_say_who_fishes_where(sheet, tmp_path):
    assert read_case(write_xlsx(tmp_path / "case.xlsx", edited(VesselDays=sheet))).vessel_days is None


def test_what_cannot_be_fished_is_not_a_fault(tmp_path):
    sheets = edited(
        Vessels={"D4": "Невельск", "B4": "Волна"},
        Quotas={"C2": 0},
        VesselTypes={"B3": 0, "C3": 0, "D3": "-"},
        Transit={"C2": 0},
    )
    case = read_case(write_xlsx(tmp_path / "case.xlsx", sheets))
    assert (case.transit("Бриз", "Южная"), case.transit("NA", "Северная")) == (None, 0)
    assert (case.cap_t("ООО «Океан»", "Северная"), case.cap_t("Волна", "Южная")) == (0, 0)


@pytest.mark.parametrize(("owner", "other"), [("Океан-1", "Океан-2"), ("Fleet A", "Fleet B"), ("БАМР", "БАМП")])
def test_sister_enterprises_are_not_slips(owner, other, tmp_path):
    case = read_case(write_xlsx(tmp_path / "case.xlsx", edited(Vessels={"B4": owner}, Quotas={"A4": other})))
    assert (case.vessels["Бриз"].enterprise, case.quotas_t[other, "Южная"]) == (owner, 2500.5)


def test_transit_from_distance_depends_on_the_type_and_yields_to_days(tmp_path):
    sheets = edited(
        Transit={"D1": "Расстояние, миль", "C2": None, "D2": 1200, "D3": 9000},
        VesselTypes={"F1": "Скорость, уз.", "F2": 12.5, "F3": 12},
    )
    case = read_case(write_xlsx(tmp_path / "case.xlsx", sheets))
    assert [case.transit("Алёна", "Северная"), case.transit("NA", "Северная"), case.transit("NA", "Южная")] == [4, 5, 3]


def test_a_low_upper_target_takes_the_default_lower_one_with_it(tmp_path):
    case = read_case(write_xlsx(tmp_path / "case.xlsx", edited(Settings={"A3": "target_high", "B3": "90 %"})))
    assert (case.target_low, case.target_high) == (0.9, 0.9)


def test_crowding_in_any_order(tmp_path):
    sheets = edited(Crowding=[["vessels", "factor"], [2, "0,875"], [1, "1,125"]])
    assert read_case(write_xlsx(tmp_path / "case.xlsx", sheets)).factors == (1.125, 0.875)


def test_language_follows_the_headers_and_not_the_names(tmp_path):
    assert read_case(write_xlsx(tmp_path / "case.xlsx", small_sheets())).language == "en"
