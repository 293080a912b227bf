"""A unit counts wherever it is stated, and a share is never a hundred times too small."""

from dataclasses import replace

import openpyxl
import pytest
from workbook_kit import SMALL, edited, figures, only_fault, small_sheets, write_csv, write_xlsx

from trawlplan.data import read_case, write_case, write_template
from trawlplan.data.reading.case import load_case

QUOTAS, RATES = small_sheets()["Quotas"], small_sheets()["CatchRates"]
UNITS = {
    "тыс. т": 1000,
    "тыс.тонн": 1000,
    "thousand tonnes": 1000,
    "ц": 0.1,
    "центнерах": 0.1,
    "кг": 0.001,
    "тыс. ц": 100,
}


def quotas(factor, *more):
    return [[*row[:2], round(row[2] / factor, 9), *more] for row in QUOTAS[1:]]


HEAD = ["Предприятие", "Зона", "Квота"]
PLACES = {
    "header": lambda unit, n: {"Quotas": [[*HEAD[:2], f"Квота, {unit}"], *quotas(n)]},
    "header with a year": lambda unit, n: {"Quotas": [[*HEAD[:2], f"Объём квоты на 2025 год (в {unit})"], *quotas(n)]},
    "sub-header": lambda unit, n: {"Quotas": [HEAD, [None, None, unit], *quotas(n)]},
    "above the header": lambda unit, n: {"Quotas": [[None, None, f"({unit})"], HEAD, *quotas(n)]},
    "beside the header": lambda unit, n: {"Quotas": [[*HEAD, None, unit], *quotas(n)]},
    "title": lambda unit, n: {"Quotas": [[f"Квоты на 2025 г., {unit}"], [], HEAD, *quotas(n)]},
    "labelled": lambda unit, n: {"Quotas": [["Единица измерения:", unit], HEAD, *quotas(n)]},
    "column": lambda unit, n: {"Quotas": [[*HEAD, "Ед. изм."], *quotas(n, unit)]},
    "column given once": lambda unit, n: {"Quotas": [[*HEAD, "Ед. изм."], quotas(n, unit)[0], *quotas(n)[1:]]},
    "column without a header": lambda unit, n: {"Quotas": [HEAD, *quotas(n, unit)]},
    "notes": lambda unit, n: {"Quotas": [[*HEAD, "Примечание"], *quotas(n, f"в {unit}")]},
    "cell": lambda unit, n: {"Quotas": [HEAD, *([*row[:2], f"{row[2]} {unit}"] for row in quotas(n))]},
    "footnote": lambda unit, n: {"Quotas": [HEAD, *quotas(n), [f"Примечание: данные в {unit}"]]},
    "sheet's name": lambda unit, n: {"Quotas": None, f"Квоты, {unit}": [HEAD, *quotas(n)]},
}


@pytest.mark.parametrize("place", PLACES)
def test_a_unit_anywhere_is_converted_and_said(place, tmp_path):
    for unit, factor in UNITS.items():
        loaded = load_case(write_csv(tmp_path / unit, edited(**PLACES[place](unit, factor))))
        assert figures(loaded.case) == SMALL
        assert (
            sum(f"“{unit}”" in str(warning.problem) and "1,143.768" in str(warning) for warning in loaded.warnings) == 1
        )


def test_each_row_may_have_its_own_unit(tmp_path):
    rows = [quotas(1000, "тыс. т")[0], quotas(1, "т")[1], quotas(0.001, "кг")[2]]
    assert figures(read_case(write_xlsx(tmp_path / "case.xlsx", edited(Quotas=[[*HEAD, "unit"], *rows])))) == SMALL


def test_equal_figures_in_different_units_stay_different(tmp_path):
    rows = [[*row[:2], 5, unit] for row, unit in zip(QUOTAS[1:], ["тыс. т", "т", "ц"], strict=True)]
    case = read_case(write_xlsx(tmp_path / "case.xlsx", edited(Quotas=[[*HEAD, "unit"], *rows])))
    assert list(case.quotas_t.values()) == [5000, 5, 0.5]


@pytest.mark.parametrize(
    "title",
    [
        "ОДУ 85 тыс. т",
        "Квоты, в т.ч. инвестиционные",
        "Исп. Иванов Т.Ц.",
        "Квоты, т",
        "Цены, тыс. руб.",
        "Тара, тыс. шт.",
    ],
)
def test_a_title_that_states_no_other_unit_changes_nothing(title, tmp_path):
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", edited(Quotas=[[title], *QUOTAS])))
    assert (figures(loaded.case), loaded.warnings) == (SMALL, ())


def test_the_unit_of_a_column_that_is_not_read_changes_nothing(tmp_path):
    rows = [[*HEAD, "Прилов, кг"], *quotas(1, 5)]
    assert figures(read_case(write_xlsx(tmp_path / "case.xlsx", edited(Quotas=rows)))) == SMALL


def test_rates_distances_and_money_are_converted_too(tmp_path):
    sheets = edited(
        CatchRates=[
            ["Вылов, ц/сут."],
            RATES[0],
            *([*row[:2], *(t and round(10 * t, 6) for t in row[2:])] for row in RATES[1:]),
        ],
        Transit={"D1": "Расстояние, км", "D2": 1852},
        VesselTypes={"F1": "Стоимость суток промысла, тыс. руб.", "F2": 450},
        Zones=[["Зона", "Цена, руб./кг"], ["Северная", 130], ["Южная", 120]],
    )
    case = read_case(write_xlsx(tmp_path / "case.xlsx", sheets))
    assert (case.rates_t, *case.distances_nm.values()) == (SMALL.rates_t, pytest.approx(1000))
    assert (case.types["СРТМ"].ground_day_cost, case.zones["Северная"].price) == (450_000, 130_000)


@pytest.mark.parametrize(
    ("unit", "price_per_t"), [("руб./т", 13), ("руб./ц", 130), ("руб./кг", 13_000), ("тыс. руб./ц", 130_000)]
)
def test_a_price_is_converted_to_one_per_tonne(unit, price_per_t, tmp_path):
    sheets = edited(Zones=[["Зона", f"Цена, {unit}"], ["Северная", 13], ["Южная", 12]])
    assert read_case(write_xlsx(tmp_path / "case.xlsx", sheets)).zones["Северная"].price == price_per_t


REFUSED = {
    "title and header": (
        {"Quotas": [["Квоты, тыс. т"], [*HEAD[:2], "Квота, т"], *quotas(1)]},
        "C2",
        "A1 says “тыс. т”",
    ),
    "cell and header": ({"Quotas": {"C2": "5 тыс. т"}}, "C2", "C1 says “tonnes”"),
    "unknown in a unit column": ({"Quotas": {"D1": "Ед. изм.", "D2": "мешки", "D3": "т"}}, "D2", "not known"),
    "per hour": ({"CatchRates": [["Вылов, т/час"], *RATES]}, "A1", "not converted"),
    "hours": ({"Transit": {"C1": "Переход, час"}}, "C1", "not converted"),
    "in the middle": ({"Quotas": [HEAD, quotas(1)[0], ["Далее: в кг"], *quotas(1)[1:]]}, "A3", "unclear which"),
    "footnote to one figure": (
        {"Quotas": [HEAD, [*QUOTAS[1][:2], "5*"], *QUOTAS[2:], ["* в кг"]]},
        "A5",
        "unclear which",
    ),
    "among the settings": ({"Settings": {"A3": "Единица измерения", "B3": "тыс. т"}}, "A3", "unclear which"),
    "two currencies": (
        {
            "VesselTypes": {"F1": "ground_day_cost, USD", "F2": 4},
            "Zones": [["Зона", "Цена, руб."], ["Северная", 1], ["Южная", 1]],
        },
        *("B1", "another currency"),
    ),
    "0,23 in a percentage cell": ({"VesselTypes": {"E2": 0.0023}}, "E2", "If 23 % is meant"),
    "that saved as text": ({"VesselTypes": {"E2": "0,23%"}}, "E2", "If 23 % is meant"),
    "0,98 for the target": ({"Settings": {"A3": "target_high", "B3": 0.0098}}, "B3", "If 98 % is meant"),
    "1 for a floor": ({"Quotas": {"D1": "floor", "D2": 0.01}}, "D2", "If 100 % is meant"),
    "a fraction among percentages": ({"VesselTypes": {"E1": "time_loss, %", "E3": 20}}, "E2", "If 23 % is meant"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_doubt_about_a_unit_stops_the_reading(cause, tmp_path):
    changes, cell, words = REFUSED[cause]
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", edited(**changes)))
    assert (fault.cell, words in str(fault)) == (cell, True), str(fault)


def test_fractions_alone_under_a_percent_header_are_shares_and_said_to_be(tmp_path):
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", edited(VesselTypes={"E1": "Потери времени, %"})))
    assert (figures(loaded.case), [warning.cell for warning in loaded.warnings]) == (SMALL, ["E2"])


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_share_that_really_is_tiny_is_written_so_that_it_reads_back(language, tmp_path):
    case = replace(SMALL, types={**SMALL.types, "СТР": replace(SMALL.types["СТР"], time_loss=0.0023)})
    assert figures(read_case(write_case(case, tmp_path / "case.xlsx", language))) == case


@pytest.mark.parametrize("example", [None, "company"])
def test_no_cell_of_a_template_is_formatted_as_a_percentage(example, tmp_path):
    workbook = openpyxl.load_workbook(write_template(tmp_path / "new.xlsx", example, "ru"))
    cells = (
        cell for sheet in workbook for row in (*sheet.iter_rows(), sheet.column_dimensions.values()) for cell in row
    )
    assert not [cell for cell in cells if "%" in cell.number_format]
