"""Each stored file with a trait of real ones gives the clean result, or a message with the true cause."""

from dataclasses import replace
from pathlib import Path

import pytest
from workbook_kit import CASES, figures, only_fault

from trawlplan.data import InputError, read_case
from trawlplan.data.reading.case import load_case
from trawlplan.data.reading.log import read_log
from trawlplan.data.reading.plan import load_plan

TRAITS = Path(__file__).parent / "traits"
CLEAN = figures(read_case(CASES / "kuril-8"))

SAME_CASE = {
    "unit-column-a": ["“тыс. т”, as D2 says"],
    "unit-title-a": ["“тыс. тонн”, as A2 says"],
    "unit-format-a": ["“тыс. т”, as C2 says"],
    "roads-in-one-cell-a": ["roads 1; 2; 3"],
    "subheader-drops-column-a": [],
    "superscript-note-a": ["remark", "cell E2, “20¹”: The mark of a footnote"],
    "struck-row-a": ["struck through are left out: 2"] * 2,
    "other-year-column-a": ["is for 2024"],
    "split-quota-a": ["added up: 2–3. The first sum is 6,263.4"],
    "quota-matrix-a": [],
    "months-as-rows-a": [],
    "group-rows-a": [],
    "roman-months-a": [],
    "signature-a": ["cell A5"],
    "year-subheader-a": ["is for 2024"],
    "header-synonyms-a": [],
    "sharedstrings-moved-a": [],
}


@pytest.mark.parametrize("name", SAME_CASE)
def test_the_same_case_with_a_word_on_what_was_assumed(name):
    loaded = load_case(TRAITS / f"{name}.xlsx")
    assert figures(loaded.case) == CLEAN
    assert len(loaded.warnings) == len(SAME_CASE[name])
    for words, warning in zip(SAME_CASE[name], loaded.warnings, strict=True):
        assert words in str(warning)


def test_hidden_rows_are_read_and_named():
    loaded = load_case(TRAITS / "hidden-row-a.xlsx")
    assert "Vessel 00" in loaded.case.vessels
    assert [
        (warning.sheet, "Hidden rows are read like the others: 2." in str(warning)) for warning in loaded.warnings
    ] == [
        ("Суда", True),
        ("Судосутки", True),
    ]


def test_1_under_a_percent_header_is_1_percent():
    assert list(read_case(TRAITS / "percent-header-one.xlsx").transferable.values()) == [0.01, 0.05]


def test_a_sheet_added_to_a_plan_workbook_is_read():
    added, reference = (load_case(TRAITS / f"sheet-added-to-plan-a{end}.xlsx") for end in ("", "-reference"))
    assert reference.case.closures
    assert (replace(figures(added.case), note=""), added.warnings) == (figures(reference.case), ())


def test_a_struck_row_and_a_copy_of_the_schedule_are_named():
    struck, copied = (load_plan(TRAITS / f"{name}.xlsx", CLEAN) for name in ("struck-row-plan", "schedule-copy-a"))
    assert 11 not in [entry.row for entry in struck.plan.entries]
    assert ["left out: 11." in str(warning) for warning in struck.warnings] == [True]
    assert [(warning.sheet, "is not read" in str(warning)) for warning in copied.warnings] == [("График (2)", True)]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("unit-column-log.xlsx", "“ц”"),
        ("log-empty-sheets-a.xlsx", None),
        ("log-many-sheets-a.xlsx", None),
        ("log-hauls-a.xlsx", "added up"),
        ("log-text-a.xls", None),
    ],
)
def test_the_same_log(name, words):
    log, clean = (read_log([TRAITS / file], CLEAN) for file in (name, "log-clean.xlsx"))
    assert log.rows == clean.rows
    assert [words in str(warning) for warning in log.warnings] == [True] * bool(words)


@pytest.mark.parametrize(("name", "kind"), [("xlsb-a.xlsb", ".xlsb"), ("xml2003-a.xls", "XML Spreadsheet 2003")])
def test_a_format_that_is_not_read_is_named_with_how_to_save_it(name, kind):
    fault = str(only_fault(TRAITS / name))
    assert (kind in fault, "Save As" in fault) == (True, True)


def test_html_under_another_name_is_named():
    with pytest.raises(InputError, match=r"is HTML.*Save As"):
        read_log([TRAITS / "log-text-html.xls"])


LOCK = b"\x07Planner".ljust(55) + b"\x07\0" + "Planner".ljust(54).encode("utf-16-le")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        (
            "~$план.xlsx",
            LOCK,
            "It holds no data. Give the workbook itself, “план.xlsx”",
        ),
        ("renamed.xlsx", LOCK, "lock file"),
        ("case.xls", "<html><table>".encode("utf-16"), "is HTML"),
        ("case.xls", b"MIME-Version: 1.0", "is MHTML"),
        ("case.xlsx", b"%PDF-1.7", "is PDF"),
        ("case.xls", b"ID;PWXL;N;E\r\n", "is SYLK"),
        ("case.xls", b"\x03\x7d\x07\x15\x02\0\0\0\xc1\0\x05", "is dBASE"),
        ("case.xls", b"ID;Port\r\n1;2\r\n", "only one sheet"),
        ("case.xlsx", bytes(range(1, 200)), "damaged"),
    ],
)
def test_a_file_is_known_by_its_content(name, content, words, tmp_path):
    (tmp_path / name).write_bytes(content)
    assert words in str(only_fault(tmp_path / name))
