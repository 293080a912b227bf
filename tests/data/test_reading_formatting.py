"""What a cell's formatting says counts, in every format that has any."""

from datetime import date

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from workbook_kit import FILES, SMALL, edited, faults_of, figures, only_fault, write_xlsx

from trawlplan.data import annotate, read_case
from trawlplan.data.reading.case import load_case


def changed(path, change, **sheets):
    workbook = openpyxl.load_workbook(write_xlsx(path, edited(**sheets)))
    change(workbook)
    workbook.save(path)
    return path


def strike(*cells):
    for cell in cells:
        cell.font = Font(strike=True)


def formatted_case(path):
    def change(workbook):
        vessels, quotas, types = workbook["Vessels"], workbook["Quotas"], workbook["VesselTypes"]
        strike(*vessels[5])
        vessels["E2"] = CellRichText("35", TextBlock(InlineFont(vertAlign="superscript"), "1"))
        vessels["E4"] = CellRichText(TextBlock(InlineFont(strike=True), "1"), TextBlock(InlineFont(), "20"))
        vessels.row_dimensions[3].hidden = vessels.column_dimensions["F"].hidden = True
        quotas["C2"], quotas["C2"].number_format = 1.143768, '0.000" тыс. т"'
        quotas["C4"].number_format = '0.0," тыс. т"'
        types["E2"].number_format = types["E3"].number_format = "0%"
        workbook["Transit"].sheet_state = "hidden"

    sold = {"A5": "Продан", "B5": "Прибой", "C5": "СТР", "D5": "Владивосток"}
    days = {"A4": "Продан", "B4": "Южная", "C4": 50}
    return changed(
        path, change, Vessels=sold, VesselDays=days, Quotas={"C1": "Квота"}, VesselTypes={"E1": "time_loss, %"}
    )


@pytest.mark.parametrize("ending", [None, "xlsx", "xls", "ods"])
def test_lines_marks_formats_and_hidden_cells(ending, tmp_path):
    path = FILES / f"formatted.{ending}" if ending else formatted_case(tmp_path / "case.xlsx")
    loaded = load_case(path)
    assert figures(loaded.case) == SMALL
    said = {f"{warning.sheet}!{warning.cell}" for warning in loaded.warnings}
    assert said == {"Vessels!A5", "Vessels!A3", "Vessels!F1", "Vessels!E2", "VesselDays!A4", "Quotas!C2", "Transit!"}
    if ending in ("xls", "ods"):  # these are copied as values
        assert figures(read_case(annotate(path, loaded.warnings, tmp_path / "marked.xlsx"))) == SMALL


def percent(cell):
    cell.number_format = "0%"


@pytest.mark.parametrize(
    ("change", "where", "words"),
    [
        (lambda book: strike(book["Quotas"]["C2"]), "Quotas!C2", "This value is struck through"),
        (lambda book: strike(book["VesselTypes"]["A2"]), "CatchRates!B2", "this name is struck through"),
        (lambda book: percent(book["Quotas"]["C3"]), "Quotas!C3", "formatted as a percentage"),
    ],
)
def test_formatting_that_leaves_a_doubt_stops_the_reading(change, where, words, tmp_path):
    fault = only_fault(changed(tmp_path / "case.xlsx", change))
    assert (f"{fault.sheet}!{fault.cell}", words in str(fault)) == (where, True)


def test_the_catch_of_a_struck_vessel_is_not_dropped(tmp_path):
    actuals = [["date", "vessel", "zone", "road", "tonnes"], [date(2025, 7, 1), "Бриз", "Южная", 1, 9]]
    path = changed(tmp_path / "case.xlsx", lambda book: strike(book["Vessels"]["A4"]), Actuals=actuals)
    assert only_fault(path).sheet == "Actuals"


def test_a_row_is_left_out_only_if_more_than_half_of_it_is_struck(tmp_path):
    half = changed(tmp_path / "half.xlsx", lambda book: strike(*book["Vessels"][4][3:]))
    assert [(fault.cell, "This value is struck through" in str(fault)) for fault in faults_of(half)] == [
        ("D4", True),
        ("E4", True),
        ("F4", True),
    ]
    most = changed(tmp_path / "most.xlsx", lambda book: strike(*book["Vessels"][4][2:]))
    assert list(read_case(most).vessels) == ["Алёна", "NA"]


def test_a_name_is_not_carried_past_a_struck_row_that_starts_another_group(tmp_path):
    quotas = [
        ["enterprise", "zone", "tonnes"],
        ["Прибой", "Южная", 2500],
        ["ООО «Океан»", "Южная", 500],
        [None, "Северная", 1100],
    ]
    fault = only_fault(changed(tmp_path / "case.xlsx", lambda book: strike(*book["Quotas"][3]), Quotas=quotas))
    assert (fault.sheet, fault.cell, "is blank" in str(fault)) == ("Quotas", "A4", True)
