"""Ordinary layouts give the clean case, and nothing that the user meant is dropped or counted twice."""

import shutil
from dataclasses import replace
from datetime import date

import pytest
from workbook_kit import (
    MONTHS,
    SMALL,
    company_sheets,
    edited,
    faults_of,
    figures,
    only_fault,
    small_sheets,
    write_csv,
    write_xlsx,
)

from trawlplan.data import InputError, read_case
from trawlplan.data.reading import log as log_reader
from trawlplan.data.reading.case import load_case
from trawlplan.data.reading.log import read_log

SHEETS = small_sheets()
QUOTAS, RATES, VESSELS = SHEETS["Quotas"], SHEETS["CatchRates"], SHEETS["Vessels"]
OCEAN, ROMAN = "ООО «Океан»", ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
LONG = [[*row[:2], month, t] for row in RATES[1:] for month, t in zip(MONTHS, row[2:], strict=True) if t]
MATRIX = [[OCEAN, 1143.768, 500], ["Прибой", "-", 2500.5]]
SIGNED = [[], ["Генеральный директор", "________", "Иванов И.И."], ["Исп. Петрова"], ["8 423 000"], [date(2025, 1, 9)]]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def without(rows, column):
    return [row[:column] + row[column + 1 :] for row in rows]


CLEAN = {
    "zones across": {"Quotas": [["Предприятие", "Северная", "Южная"], *MATRIX]},
    "enterprises across": {"Quotas": turned([["Зона", "Северная", "Южная"], *MATRIX])},
    "blank corner": {"Quotas": [[None, "Северная", "Южная"], *MATRIX]},
    "split corner and units": {"Quotas": [["Квоты"], ["Предприятие \\ Зона", "Северная, т", "Южная (т)"], *MATRIX]},
    "matrix with totals": {
        "Quotas": [
            ["№", "Предприятие", "Квота, т", None, "Всего"],
            [None, None, "Северная", "Южная"],
            *([n, *row, 1] for n, row in enumerate(MATRIX, 1)),
            [None, "Итого", 1143.768, 3000.5, 2],
        ]
    },
    "transit as a matrix": {"Transit": [["Порт", "Северная", "Южная"], ["Владивосток", 4, 3]]},
    "months down": {"CatchRates": [["Зона", "Тип", "Месяц", "Вылов, т/сут."], *LONG]},
    "months down by number": {
        "CatchRates": [["zone", "type", "month", "rate"], *([*r[:2], MONTHS.index(r[2]) + 1, r[3]] for r in LONG)]
    },
    "months down, types across": {
        "CatchRates": [["Зона", "Месяц", "СРТМ", "СТР"], *(["Северная", *row] for row in turned(RATES)[2:])]
    },
    "that with the zone above": {"CatchRates": [["Зона: Северная"], ["Месяц", "СРТМ", "СТР"], *turned(RATES)[2:]]},
    "that under two rows of names": {"CatchRates": [[None, "Северная"], ["Месяц", "СРТМ", "СТР"], *turned(RATES)[2:]]},
    "rates on their side": {"CatchRates": turned(RATES)},
    "norms on their side": {"VesselTypes": turned(SHEETS["VesselTypes"])},
    "roman months": {"CatchRates": [["zone", "type", *ROMAN], *RATES[1:]]},
    "heading in its column": {"Roads": [["zone", "road"], ["Северная"], [None, 1], [None, 2], ["Южная"], [None, 1]]},
    "heading for a column left out": {
        "Quotas": [QUOTAS[0][1:], [OCEAN], *without(QUOTAS[1:3], 0), ["Прибой"], QUOTAS[3][1:]]
    },
    "labelled heading": {
        "Vessels": [
            *without(VESSELS[:1], 1),
            [f"Судовладелец: {OCEAN}"],
            *without(VESSELS[1:3], 1),
            ["Судовладелец: Прибой"],
            *without(VESSELS[3:], 1),
        ]
    },
    "heading that the rows repeat": {"Quotas": [QUOTAS[0], QUOTAS[1], ["Южная"], *QUOTAS[2:]]},
    "heading with its subtotal": {
        "Quotas": [
            QUOTAS[0],
            [OCEAN, None, 1643.768],
            *([None, *row[1:]] for row in QUOTAS[1:3]),
            ["Прибой", None, 2500.5],
            [None, "Южная", 2500.5],
        ]
    },
    "sub-headers without merging": {
        "Vessels": [[*VESSELS[0][:4], "Ремонт"], [*[None] * 4, "сут.", "время"], *VESSELS[1:]]
    },
    "usual russian words": {
        "Vessels": [["Наименование", "Судовладелец", "Тип судна", "Порт приписки", *VESSELS[0][4:]], *VESSELS[1:]],
        "Quotas": [["Пользователь", "Район промысла", "Объем"], *QUOTAS[1:]],
        "Roads": {"A1": "Подзона", "B1": "№ дороги"},
    },
    "sheet with its year": {"Quotas": None, "Квоты 2025": QUOTAS},
    "vessel named after a director": {"Vessels": {"G1": "Примечание", "G2": "Директор Быков Н.А."}},
}


@pytest.mark.parametrize("write", [write_xlsx, write_csv])
@pytest.mark.parametrize("form", CLEAN)
def test_layout_reads_as_the_clean_case_without_a_warning(form, write, tmp_path):
    loaded = load_case(write(tmp_path / "case", edited(**CLEAN[form])))
    assert (figures(loaded.case), [str(warning) for warning in loaded.warnings]) == (SMALL, [])


YEARS = [[*row[:2], 7, row[2]] for row in QUOTAS[1:]]
SAID = {
    "heading of unknown names": (
        {
            "Vessels": [
                *without(VESSELS[:1], 1),
                [OCEAN],
                *without(VESSELS[1:3], 1),
                ["Прибой"],
                *without(VESSELS[3:], 1),
            ]
        },
        "heading",
    ),
    "signatures": ({"Quotas": [*QUOTAS, *SIGNED]}, "remark"),
    "signature under names alone": ({"Roads": [*SHEETS["Roads"], ["Начальник отдела", "Иванов И.И."]]}, "remark"),
    "last year's column": ({"Quotas": [[*QUOTAS[0][:2], "Квота 2024", "Квота 2025"], *YEARS]}, "is for 2024"),
    "years alone": ({"Quotas": [[*QUOTAS[0][:2], 2024, "2025 г."], *YEARS]}, "is for 2024"),
    "years under a header": ({"Quotas": [[*QUOTAS[0][:2], "Квота"], [None, None, 2024, 2025], *YEARS]}, "is for 2024"),
    "years with a word": (
        {"Quotas": [[*QUOTAS[0][:2], "Квота"], [None, None, "2024 г. (факт)", "2025, план"], *YEARS]},
        "is for 2024",
    ),
    "last year's repair": ({"Vessels": {"E1": "Ремонт 2024"}}, "the plan is for 2025"),
    "years under the zones": (
        {
            "Quotas": [
                ["Предприятие", "Северная", "Южная"],
                [None, 2025, 2024, 2025],
                [OCEAN, 1143.768, 7, 500],
                ["Прибой", None, 7, 2500.5],
            ]
        },
        "is for 2024",
    ),
    "last year's rows": (
        {"Quotas": [[*QUOTAS[0], "Год"], [*QUOTAS[1], 2024], *([*row, 2025] for row in QUOTAS[1:])]},
        "left out: 2.",
    ),
    "last year's sheet": ({"Quotas": None, "Квоты 2024": QUOTAS[:2], "Квоты 2025": QUOTAS}, "ignored"),
    "last year's title": ({"Quotas": [["Квоты на 2024 год"], *QUOTAS]}, "The plan is for 2025"),
    "copy of a sheet": ({"Quotas (2)": QUOTAS[:2]}, "no change made on it counts"),
    "quota in two parts": (
        {"Quotas": [*QUOTAS[:3], ["Прибой", "Южная", 2000], ["Прибой", "Южная", 500.5]]},
        "added up: 4–5",
    ),
    "days of two voyages": ({"VesselDays": {"C2": 35, "A4": "Алёна", "B4": "Северная", "C4": 25}}, "added up: 2, 4"),
    "of which": ({"Quotas": [*QUOTAS, ["в т.ч. инвестиционная", "Южная", 500]]}, "not counted again"),
    "a closer word wins": ({"Vessels": {"G1": "Порт приписки", "G2": "Невельск"}}, "That one is read"),
    "roads in a cell": ({"Roads": [["zone", "road"], ["Северная", "№1 и №2"], ["Южная", 1]]}, "roads 1; 2."),
    "roads counted": ({"Roads": [["Зона", "Число дорог"], ["Северная", 2], ["Южная", 1]]}, "roads 1; 2."),
    "marks on a figure and a name": (
        {"Quotas": {"C3": "500²⁾", "B4": "Южная¹", "C4": "2500,5*", "C1": "Квота³"}},
        "footnote",
    ),
    "words without a header": ({"Quotas": {"D2": "да", "D3": "нет"}}, "has no header"),
}


@pytest.mark.parametrize("form", SAID)
def test_layout_reads_as_the_clean_case_with_a_word(form, tmp_path):
    loaded = load_case(write_xlsx(tmp_path / "case.xlsx", edited(**SAID[form][0])))
    assert figures(loaded.case) == SMALL
    assert [SAID[form][1] in str(warning) for warning in loaded.warnings] == [True], list(map(str, loaded.warnings))


REFUSED = {
    "only last year's column": ({"Quotas": {"C1": "Квота на 2024 г."}}, "C1", "the plan is for 2025"),
    "unknown under a known header": (
        {"Vessels": [[*VESSELS[0][:4], "Ремонт"], [*[None] * 4, "сут.", "сезон"], *VESSELS[1:]]},
        *("F2", "column F under “Ремонт”"),
    ),
    "a row entered twice": ({"Quotas": [*QUOTAS, QUOTAS[3]]}, "A5", "add them up in one row"),
    "a total and its parts": (
        {"Quotas": [*QUOTAS, ["Прибой", "Южная", 2000], ["Прибой", "Южная", 500.5]]},
        "A5",
        "add them up",
    ),
    "a part in a note": (
        {"Quotas": [[*QUOTAS[0], "notes"], *QUOTAS[1:], ["Прибой", "Южная", 9, "в т.ч. инвест."]]},
        "A5",
        "add them up",
    ),
    "parts with other floors": (
        {"Quotas": [[*QUOTAS[0], "floor"], *QUOTAS[1:], ["Прибой", "Южная", 9, 0.7]]},
        "A5",
        "add them up",
    ),
    "a table for another year below": (
        {"Quotas": [*QUOTAS, ["Квоты на 2024 год: справочно"], QUOTAS[0], ["Прибой", "Южная", 9]]},
        "A7",
        "out of date",
    ),
    "species under another word": ({"Quotas": {"D1": "Что ловим", "D2": "кальмар", "D3": "минтай"}}, "D1", "“species”"),
    "a part in a column": ({"Quotas": {"D1": "Инвестиционная квота, т", "D2": 90}}, "D1", "add the parts up"),
    "a range of roads": ({"Roads": [["zone", "road"], ["Северная", "1-3"], ["Южная", 1]]}, "B2", "several roads"),
    "named roads in a cell": ({"Roads": {"B4": "Верхняя, Нижняя"}}, "B4", "several roads"),
    "quarters": ({"CatchRates": [["zone", "type", *ROMAN[:4]], RATES[2][:6]]}, "C1", "quarters"),
    "a month twice": (
        {"CatchRates": [["zone", "type", "month", "rate"], *LONG, [*LONG[0][:3], 1]]},
        "A20",
        "repeats row 2",
    ),
    "a slip across a matrix": ({"Quotas": [["Предприятие", "Северная", "Южнайа"], *MATRIX]}, "C1", "Did you mean"),
    "an unknown word for a column": ({"Quotas": {"C1": "Сколько"}}, "C1", "C1 “Сколько”"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_layout_in_doubt_stops_the_reading(cause, tmp_path):
    changes, cell, words = REFUSED[cause]
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", edited(**changes)))
    assert (fault.cell, words in str(fault)) == (cell, True), str(fault)


def test_a_second_column_under_one_merged_header_is_not_dropped(tmp_path):
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", edited(Vessels={"F1": None}), [("Vessels", "E1:F1")]))
    assert (fault.cell, "column F" in str(fault)) == ("F1", True)


@pytest.mark.parametrize(
    "quotas",
    [
        [
            [None, "Северная", "Южная", "Охотская"],
            [None, "кальмар", "кальмар", "минтай"],
            [*MATRIX[0], None],
            [*MATRIX[1], 900],
        ],
        [[*QUOTAS[0][:2], "Кальмар", "Минтай"], *QUOTAS[1:], ["Прибой", "Охотская", None, 900]],
        [QUOTAS[0], ["Кальмар"], *QUOTAS[1:], ["Минтай"], ["Прибой", "Охотская", 900]],
    ],
    ids=["under the zones", "across", "as headings"],
)
def test_species_in_any_layout(quotas, tmp_path):
    clean = read_case(write_xlsx(tmp_path / "case.xlsx", company_sheets()))
    assert read_case(write_xlsx(tmp_path / "case.xlsx", company_sheets(Quotas=quotas))) == clean


def test_a_closure_may_list_its_roads(tmp_path):
    closures = [["zone", "road", "start", "end"], ["Северная", "1, 2", "01.07.2025", "05.07.2025"]]
    assert [
        closure.road for closure in read_case(write_xlsx(tmp_path / "c.xlsx", edited(Closures=closures))).closures
    ] == [
        "1",
        "2",
    ]


def test_a_workbook_among_csv_files_is_a_sheet_too(tmp_path):
    folder = write_csv(tmp_path / "case", edited(VesselDays=None))
    write_xlsx(folder / "Судосутки.xlsx", {"Лист1": SHEETS["VesselDays"], "Лист2": []})
    shutil.move(folder / "Quotas.csv", folder / "Quotas.txt")
    assert figures(read_case(folder)) == SMALL


LOG = ["Дата", "Судно", "Район", "Дорога", "Улов"]


def log_of(tmp_path, **sheets):
    log = read_log([write_xlsx(tmp_path / "log.xlsx", sheets)])
    return [(row.day.day, row.road, row.catch_t) for row in log.rows], list(
        map(str, log.warnings[:-1])
    )  # less that A has no type


def test_hauls_add_up_and_the_day_counts_on_the_road_that_gave_most(tmp_path):
    rows, warnings = log_of(tmp_path, a=[LOG, ["01.07.2024", "A", "Z", 1, 5], ["01.07.2024", "A", "Z", 2, 7.5]])
    assert (rows, ["added up: 2–3" in warning for warning in warnings]) == ([(1, "2", 12.5)], [True])


def test_a_log_by_days_over_sheets_beside_a_summary(tmp_path):
    by_day = [LOG[1:], [date(2024, 7, 1)], ["A", "Z", 1, 5], [date(2024, 7, 2)], ["A", "Z", 1, 6]]
    rows, warnings = log_of(
        tmp_path, a=by_day, b=[], c=[LOG, ["03.07.2024", "A", "Z", 1, 7]], Итоги=[["Судно", "Улов"], ["A", 18]]
    )
    assert (rows, [warning[:5] for warning in warnings]) == ([(1, "1", 5), (2, "1", 6), (3, "1", 7)], ["Итоги"])


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ([LOG, ["01.07.2024", "A", "Z", 1, 5]], "separate hauls"),
        ([[date(2024, 8, n), "A", "Z", 1, 5] for n in (1, 2, 3)], "no header"),
    ],
)
def test_a_sheet_of_a_log_is_neither_dropped_nor_counted_twice(second, words, tmp_path):
    with pytest.raises(InputError, match=words):
        log_of(tmp_path, a=[LOG, ["01.07.2024", "A", "Z", 1, 5]], b=second)


def test_two_fisheries_on_one_day_of_actuals_are_both_kept(tmp_path):
    rows = [LOG, ["01.07.2025", "NA", "Северная", 1, 5], ["01.07.2025", "NA", "Южная", 1, 2]]
    case = load_case(write_xlsx(tmp_path / "case.xlsx", edited(Actuals=rows))).case
    assert [(actual.zone, actual.catch_t) for actual in case.actuals] == [("Северная", 5), ("Южная", 2)]


def test_days_as_a_matrix_leave_out_where_a_vessel_does_not_go(tmp_path):
    days = [["Судно", "Северная", "Южная"], ["Алёна", 60, None], ["NA", "—", 30]]
    case = read_case(write_xlsx(tmp_path / "case.xlsx", edited(VesselDays=days)))
    assert figures(case) == replace(SMALL, vessel_days={("Алёна", "Северная"): 60, ("NA", "Южная"): 30})


@pytest.mark.slow
def test_logs_read_side_by_side_are_the_same(tmp_path, monkeypatch):
    paths = [write_xlsx(tmp_path / f"{n}.xlsx", {"a": [LOG, [f"0{n}.07.2024", "A", "Z", 1, "5 ц"]]}) for n in (1, 2, 3)]
    in_turn = read_log(paths)
    monkeypatch.setattr(log_reader, "_PARALLEL_FROM_BYTES", 0)
    assert (read_log(paths), len(in_turn.warnings)) == (in_turn, 4)


def test_a_row_above_the_first_heading_lacks_the_name_that_headings_give(tmp_path):
    roads = [["Участок работ", "road"], ["у мыса", 1], [None, "Зона: Южная"], ["у банки", 1]]
    fault = faults_of(write_xlsx(tmp_path / "case.xlsx", edited(Roads=roads)))[0]
    assert ("A2" in str(fault), "is blank" in str(fault)) == (True, True)
