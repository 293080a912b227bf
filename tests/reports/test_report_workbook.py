import re
import zipfile
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from importlib.metadata import version
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.cell_range import CellRange
from python_calamine import CalamineWorkbook
from report_samples import AWKWARD_NAMES, NOTE, SAMPLES, awkward, basin, company, empty, eventful, long_names, paper

from trawlplan.data import read_case, read_plan
from trawlplan.data.reading.case import load_case
from trawlplan.language import current_language, speaking
from trawlplan.model import UsageError, replay
from trawlplan.reports import write_workbook
from trawlplan.reports.palette import KIND_COLOURS, place_colours
from trawlplan.reports.workbook.text_size import line_count

LISTS = ["Allocation", "Schedule", "Roads", "Quotas", "Daily rates"]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    @cache
    def write(sample, language="en"):
        path = tmp_path_factory.mktemp("plan") / "plan.xlsx"
        return write_workbook(*sample(), path, compare=True, language=language)

    return write


@pytest.fixture(scope="module")
def opened(written):
    return cache(lambda sample: load_workbook(written(sample)))


def values(path, sheet):
    """Read by a library other than the one that wrote it."""
    with CalamineWorkbook.from_path(str(path)) as book:
        return book.get_sheet_by_name(sheet).to_python()


def pairs(path, sheet):
    return {row[0]: row[1] for row in values(path, sheet)}


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_summary_comes_first_and_comparison_only_on_request(opened, tmp_path):
    names = opened(paper).sheetnames
    assert names[:2] == ["Summary", "Comparison"]
    assert {"Allocation", "Schedule", "Roads", "Quotas"} <= set(names)
    assert "Comparison" not in load_workbook(write_workbook(*paper(), tmp_path / "plan.xlsx")).sheetnames


def test_a_comparison_without_a_baseline_writes_nothing(tmp_path):
    case, result = paper()
    with pytest.raises(UsageError, match="no DP plan"):
        write_workbook(case, result.baseline, tmp_path / "plan.xlsx", compare=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_it_speaks_the_language_in_force_unless_told_another(tmp_path):
    with speaking("ru"):
        assert load_workbook(write_workbook(*paper(), tmp_path / "a.xlsx")).sheetnames[0] == "Сводка"
        assert load_workbook(write_workbook(*paper(), tmp_path / "b.xlsx", language="en")).sheetnames[0] == "Summary"
        assert current_language() == "ru"


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("sample", [paper, basin, awkward, long_names, empty, company, eventful])
def test_the_schedule_and_the_inputs_read_back(written, sample, language):
    case, result = sample()
    path = written(sample, language)
    assert read_plan(path, case) == result.plan
    assert read_case(path) == replace(case, name="plan", language=language)


def test_an_edited_schedule_is_checked_by_its_row(written, tmp_path):
    book = load_workbook(written(paper))
    row = next(row for row in book["Schedule"].iter_rows() if row[1].value == "squid")
    row[5].value = "9"
    book.save(tmp_path / "edited.xlsx")
    case = read_case(tmp_path / "edited.xlsx")
    (violation,) = replay(case, read_plan(tmp_path / "edited.xlsx", case)).violations
    assert violation.rows == [row[0].row]


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_cells_add_up_to_the_replay(written, sample):
    path, catch_t = written(sample), pytest.approx(sample()[1].catch_t)
    assert pairs(path, "Summary")["Catch, t"] == catch_t
    for sheet in ("Calendar", "Allocation", "Schedule", "Roads", "Quotas"):
        rows = values(path, sheet)
        top, column = next(
            (r, c) for r, row in enumerate(rows) for c, v in enumerate(row) if v in ("Catch, t", "catch, t")
        )
        assert sum(row[column] or 0 for row in rows[top + 1 :] if row[0] != "Total") == catch_t, sheet


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.slow
def test_nothing_that_excel_would_offer_to_repair(written, sample):
    for name, text in parts(written(sample)).items():
        root = ElementTree.fromstring(text)
        merged = sorted(
            (top, left, right)
            for left, top, right, _ in map(range_boundaries, re.findall(r'<mergeCell ref="(\S+)"', text))
        )
        assert all(a[0] != b[0] or a[2] < b[1] for a, b in pairwise(merged)), name
        assert all(len(margin.text or "") <= 255 for margin in root.iterfind("{*}headerFooter/*")), name
        assert all(float(height) <= 409 for height in re.findall(r' ht="([\d.]+)"', text)), name


@pytest.mark.slow
def test_the_summary_is_one_page_with_the_note_and_the_verdict(opened):
    sheet = opened(basin)["Summary"]
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 1)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    texts = [str(cell.value) for cell in sheet["A"]]
    assert NOTE in texts
    assert any("for a catch of 68,898.7 t" in text for text in texts)
    assert sum("short of 98 %" in text for text in texts) == 3


def test_the_run_is_recorded(written):
    run = pairs(written(paper), "Run")
    assert (run["Version of trawlplan"], run["Method"]) == (version("trawlplan"), "MILP with local search")
    assert (run["Random seed"], run["Time limit, s"], run["Whole months only"]) == (7, 30, "no")


def test_a_seed_too_long_for_a_number_keeps_every_digit(tmp_path):
    case, result = paper()
    result = replace(result, options=replace(result.options, seed=2**63 + 1, gap=0.005))
    run = pairs(write_workbook(case, result, tmp_path / "plan.xlsx"), "Run")
    assert (run["Random seed"], run["Gap at which to stop"]) == (str(2**63 + 1), 0.005)


@pytest.mark.parametrize("name", LISTS)
def test_lists_have_a_frozen_header_and_a_filter_without_the_total(opened, name):
    sheet = opened(paper)[name]
    _left, header, _right, last = range_boundaries(sheet.auto_filter.ref)
    assert sheet.freeze_panes == f"B{header + 1}"
    assert sheet.print_title_rows == f"$1:${header}"
    assert sheet.cell(last, 1).value not in (None, "Total")
    assert sheet.cell(last + 1, 1).value is None


def test_dates_and_numbers_are_real(opened):
    row = next(row for row in opened(paper)["Schedule"].iter_rows(values_only=True) if row[1] == "squid")
    assert row[2:8] == (datetime(2025, 7, 1), datetime(2025, 7, 28), "North Kuril", "1", 28, pytest.approx(1120.89264))


def test_the_chart_reads_the_monthly_catch(opened):
    book = opened(awkward)
    (chart,) = book["Summary"]._charts

    def cells(reference):
        sheet, area = reference.f.split("!")
        return [row[0].value for row in book[sheet.strip("'")][area.replace("$", "")]]

    assert [cells(series.tx.strRef)[0] for series in chart.series] == list(awkward()[0].zones)
    assert cells(chart.series[0].cat.strRef)[::11] == ["Jan", "Dec"]
    total_t = sum(value or 0 for series in chart.series for value in cells(series.val.numRef))
    assert total_t == pytest.approx(awkward()[1].catch_t)


def test_the_calendar_paints_each_day_of_a_leap_year(opened):
    case, result = awkward()
    sheet, entries, first = opened(awkward)["Calendar"], result.plan.by_vessel(), 5
    rows = {cell.value: cell.row for cell in sheet["A"] if cell.value in case.vessels}
    assert list(rows) == AWKWARD_NAMES
    merged = {(span.min_row, span.min_col): span.size["columns"] for span in sheet.merged_cells.ranges}
    for vessel, row in rows.items():
        for entry in entries[vessel]:
            column = first + case.day_of(entry.start)
            colour = place_colours(case).get((entry.fishery, entry.road)) or KIND_COLOURS[entry.activity]
            assert sheet.cell(row, column).fill.fgColor.rgb.endswith(colour)
            assert merged.get((row, column), 1) == entry.days
    assert merged[min(rows.values()) - 1, first + case.day_of(date(2028, 2, 1))] == 29


@pytest.mark.slow
@pytest.mark.parametrize("sample", [paper, company])
def test_excel_can_sort_every_filter_and_colours_a_lone_series_alike(opened, written, sample):
    for sheet in (sheet for sheet in opened(sample) if sheet.auto_filter.ref):
        rows = CellRange(sheet.auto_filter.ref)
        assert all(span.isdisjoint(rows) or span.max_row <= rows.min_row for span in sheet.merged_cells.ranges)
    (chart,) = (text for name, text in parts(written(sample)).items() if name.startswith("xl/charts/"))
    assert 'varyColors val="0"' in chart


@pytest.mark.slow
def test_the_reader_knows_every_sheet_of_a_plan_workbook(written):
    for sample, language in ((company, "ru"), (eventful, "en")):
        assert [warning for warning in load_case(written(sample, language)).warnings if not warning.cell] == []


def test_a_name_in_the_calendar_leads_to_its_card(opened):
    book = opened(awkward)
    links = {cell.value: cell.hyperlink.location for cell in book["Calendar"]["A"] if cell.hyperlink}
    assert [book["Cards"][place.split("!")[1]].value for place in links.values()] == list(links) == AWKWARD_NAMES


@pytest.mark.slow
def test_a_whole_years_card_starts_a_page_and_the_allocation_keeps_its_fishery_in_sight(opened):
    book = opened(company)
    cards = book["Cards"]
    assert [cards.cell(page.id + 1, 1).value for page in cards.row_breaks.brk] == list(company()[0].vessels)[1:]
    assert (book["Allocation"].freeze_panes, book["Allocation"].print_title_cols) == ("F3", "$A:$E")


def test_pages_break_between_cards(opened):
    sheet = opened(awkward)["Cards"]
    assert [sheet.cell(page.id + 1, 1).value for page in sheet.row_breaks.brk] == AWKWARD_NAMES[2::2]


@pytest.mark.parametrize("name", ["Comparison", "Calendar", "Allocation", "Schedule", "Quotas", "Reasons", "Cards"])
def test_users_text_stays_text(opened, name):
    cells = [cell for row in opened(awkward)[name].iter_rows() for cell in row if cell.value in AWKWARD_NAMES]
    assert {cell.value for cell in cells} == set(AWKWARD_NAMES)
    assert {cell.data_type for cell in cells} == {"s"}


def test_no_sheet_holds_a_formula_and_print_headers_hold_no_code_of_the_users(written):
    sheets = [text for name, text in parts(written(awkward)).items() if name.startswith("xl/worksheets/sheet")]
    assert not any("<f>" in text for text in sheets)
    header = ElementTree.fromstring(sheets[0]).find("{*}headerFooter/{*}oddHeader").text
    printed = re.sub(r"&(&)|&8 ?|&[LR]", r"\1", header)
    assert printed == "Squid fishery plan for 2028 · A&P &[Page]Page &P"


def test_long_names_wrap_in_rows_made_higher(opened):
    sheet = opened(long_names)["Quotas"]
    assert sheet["A2"].alignment.wrap_text
    assert sheet.column_dimensions["A"].width < 50
    assert sheet.row_dimensions[2].height > 25


@pytest.mark.parametrize(("text", "lines"), [("", 1), ("ab cd", 1), ("abcdeg abcdeg", 2), ("a\nb", 2), ("a" * 25, 3)])
def test_lines_are_counted_as_a_cell_wraps_them(text, lines):
    assert line_count(text, 10) == lines
