"""A closure may be for one vessel, or for all the species of a zone."""

import pytest
from workbook_kit import POLLOCK, company_sheets, only_fault, write_xlsx

from trawlplan.data.reading.case import load_case

HEADER = ["zone", "species", "road", "start", "end", "vessel"]
JUNE = ["04.06.2025", "20.06.2025"]
GREENLING = "Северная · терпуг"


def workbook(tmp_path, *closures, format_=3):
    sheets = company_sheets(Closures=[HEADER, *closures])
    sheets["Settings"] = [row for row in sheets["Settings"] if row[0] != "format"] + [["format", format_]]
    pollock_rates = sheets["CatchRates"][-1]
    sheets["CatchRates"].append(["Северная", *pollock_rates[1:-1], "терпуг"])
    return write_xlsx(tmp_path / "case.xlsx", sheets)


def closed(path):
    return [(closure.fishery, closure.vessel) for closure in load_case(path).case.closures]


@pytest.mark.parametrize("format_", [2, 3])
def test_a_blank_vessel_is_every_vessel_and_not_the_one_above(tmp_path, format_):
    rows = ["Охотская", "минтай", None, *JUNE, "бриз"], ["Южная", None, None, *JUNE, None]
    assert closed(workbook(tmp_path, *rows, format_=format_)) == [(POLLOCK, "Бриз"), ("Южная", None)]


@pytest.mark.parametrize("word", ["all", "Все", "все виды"])
def test_all_species_are_the_fisheries_of_that_zone(tmp_path, word):
    rows = ["Северная", word, None, *JUNE, "NA"], ["Охотская", word, None, *JUNE, None]
    assert closed(workbook(tmp_path, *rows)) == [("Северная", "NA"), (GREENLING, "NA"), (POLLOCK, None)]


def test_an_earlier_workbook_keeps_its_own_column_of_that_name(tmp_path):
    path = workbook(tmp_path, ["Южная", None, None, *JUNE, "любое крупное"], format_=2)
    assert closed(path) == [("Южная", None)]
    assert any("ignored" in str(warning) for warning in load_case(path).warnings)


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (["Южная", None, None, *JUNE, "Бризз"], "F2", "mean “Бриз”"),
        (["Северная", "all", 1, *JUNE, None], "B2", "leave the road blank"),
        (["Севрная", "all", None, *JUNE, None], "A2", "mean “Северная”"),
        (["Северная", "all", None, *JUNE[::-1], None], "E2", "before the start"),
    ],
)
def test_a_fault_names_its_cell_once(tmp_path, row, cell, words):
    fault = only_fault(workbook(tmp_path, row))
    assert (fault.sheet, fault.cell) == ("Closures", cell)
    assert words in str(fault)
