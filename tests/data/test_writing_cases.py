import re
import subprocess
import sys
from dataclasses import dataclass, replace

import openpyxl
import pytest
from regenerate import DOC, SOURCES, with_reference, write_example
from workbook_kit import CASES, FILES, FULL, SMALL, WHOLE_YEAR, faults_of, figures

from trawlplan.data import read_case, schema, write_case, write_template
from trawlplan.data.formats.source import open_book
from trawlplan.data.reading.case import load_case
from trawlplan.data.tables.labels import Label
from trawlplan.data.tables.units import TONNES
from trawlplan.data.tables.values import Number
from trawlplan.data.writing.case import add_case_sheets
from trawlplan.data.writing.cells import put
from trawlplan.data.writing.template import EXAMPLE_FOLDER, EXAMPLES
from trawlplan.language import msg
from trawlplan.model import UsageError, Vessel

LANGUAGES = pytest.mark.parametrize("language", ["en", "ru"])


@LANGUAGES
@pytest.mark.parametrize("case", [WHOLE_YEAR, FULL, replace(SMALL, vessel_days=None)], ids=["year", "full", "small"])
def test_a_written_case_reads_back_equal(case, language, tmp_path):
    loaded = load_case(write_case(case, tmp_path / "план.xlsx", language))
    assert (loaded.case, loaded.warnings) == (replace(case, name="план", language=language), ())


@LANGUAGES
def test_a_types_shortest_stint_and_a_vessels_closure_read_back_equal(language, tmp_path):
    case = replace(
        WHOLE_YEAR,
        types={**WHOLE_YEAR.types, "СТР": replace(WHOLE_YEAR.types["СТР"], min_stint_days=3)},
        closures=(replace(WHOLE_YEAR.closures[0], vessel="Бриз"), WHOLE_YEAR.closures[1]),
    )
    loaded = load_case(write_case(case, tmp_path / "план.xlsx", language))
    assert (loaded.case, loaded.warnings) == (replace(case, name="план", language=language), ())


def test_the_largest_case_reads_back_equal_and_in_order(tmp_path):
    case = read_case(CASES / "large-240")
    assert repr(read_case(write_case(case, tmp_path / "large-240.xlsx"))) == repr(case)


def test_a_case_where_nobody_sails_stays_so(tmp_path):
    case = read_case(write_case(replace(SMALL, vessel_days={}), tmp_path / "case.xlsx"))
    assert {case.day_limit(vessel, zone) for vessel in case.vessels for zone in case.zones} == {0}


@pytest.mark.parametrize("name", ["=1+1", "#N/A", "<b>x</b>", "_x0041_", "Итого", "007", "{x}"])
def test_any_name_survives(name, tmp_path):
    vessels = {name: replace(SMALL.vessels["NA"], name=name)}
    case = replace(SMALL, vessels=vessels, vessel_days={(name, "Южная"): 9})
    assert figures(read_case(write_case(case, tmp_path / "case.xlsx"))) == case


def test_put_keeps_text_as_text(tmp_path):
    texts = ["=1+1", "#N/A", "bell\x07", "_x0007_"]
    workbook = openpyxl.Workbook()
    for column, value in enumerate([*texts, 1.5], 1):
        put(workbook.active, 1, column, value)
    workbook.save(tmp_path / "texts.xlsx")
    assert list(open_book(tmp_path / "texts.xlsx")["Sheet"]().rows[1].values()) == [*texts, 1.5]


@LANGUAGES
def test_inputs_embedded_in_a_plan_are_read_alone(language, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name in ("Summary", "Roads", "Квоты"):
        workbook.create_sheet(name).append(["zone", "road", "enterprise"])
    add_case_sheets(workbook, WHOLE_YEAR, language)
    assert {"en": "Input Roads", "ru": "Ввод Дороги"}[language] in workbook.sheetnames
    workbook.save(tmp_path / "plan.xlsx")
    loaded = load_case(tmp_path / "plan.xlsx")
    assert (loaded.case, loaded.warnings) == (replace(WHOLE_YEAR, name="plan", language=language), ())


@LANGUAGES
@pytest.mark.parametrize(("number", "case"), [(1, FULL), (2, WHOLE_YEAR)], ids=["1", "2"])
def test_each_format_as_released_opens_whole(number, case, language):
    loaded = load_case(FILES / f"format-{number}-{language}.xlsx")
    assert (figures(loaded.case), loaded.case.language, loaded.warnings) == (case, language, ())


def test_written_files_say_format_3_and_only_the_blank_one_turns_flexible_voyages_on(tmp_path):
    for path, flexible in (
        (write_template(tmp_path / "a.xlsx"), "yes"),
        (write_case(SMALL, tmp_path / "b.xlsx"), "no"),
    ):
        sheet = openpyxl.load_workbook(path)["Settings"]
        settings = dict(sheet.iter_rows(max_col=2, values_only=True))
        assert (settings["format"], settings["flexible_voyages"]) == (3, flexible)
        assert '"yes,no"' in [rule.formula1 for rule in sheet.data_validations.dataValidation]


@LANGUAGES
def test_drop_downs_offer_species_and_the_zones_of_all_species(language, tmp_path):
    workbook = openpyxl.load_workbook(write_template(tmp_path / "new.xlsx", language=language))
    rules = workbook[schema.QUOTAS.label.text(language)].data_validations.dataValidation
    lists = {str(rule.sqref)[0]: rule.formula1 for rule in rules}
    assert lists["B"].startswith(f"'{schema.CATCH_RATES.label.text(language)}'!$A$2")
    assert lists["C"].startswith({"en": '"squid,pollock,', "ru": '"кальмар,минтай,'}[language])
    assert len(lists["C"]) <= 255  # Excel calls a file with a longer list damaged.


def test_the_empty_template_asks_only_for_what_is_needed(tmp_path):
    faults = faults_of(write_template(tmp_path / "new.xlsx"))
    assert [fault.sheet for fault in faults] == [table.name for table in schema.CASE_TABLES if not table.optional]


def test_the_template_has_notes_units_and_drop_downs(tmp_path):
    workbook = openpyxl.load_workbook(write_template(tmp_path / "new.xlsx", language="ru"))
    assert workbook.sheetnames[:2] == ["Инструкция", "Параметры"]
    assert workbook["Квоты"]["D1"].value == "Квота, т"
    assert "Введите число" in workbook["Квоты"]["D1"].comment.text
    lists = {rule.formula1 for rule in workbook["Суда"].data_validations.dataValidation if rule.type == "list"}
    assert lists == {"'Типы судов'!$A$2:$A$1001", '"до рейсов,между рейсами,после рейсов,любое"'}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_in_russian_has_the_same_figures_and_no_english(name, tmp_path):
    loaded = [load_case(write_template(tmp_path / f"{language}.xlsx", name, language)) for language in ("en", "ru")]
    assert not any(example.warnings for example in loaded)
    english, russian = (example.case for example in loaded)
    assert replace(figures(english), note="") == figures(read_case(CASES / SOURCES[name]))
    for field in ("rates_t", "quotas_t", "transit_days", "passage_days", "vessel_days"):
        assert list((getattr(russian, field) or {}).values()) == list((getattr(english, field) or {}).values())
        assert not re.search("[A-Za-z]", str(list(getattr(russian, field) or {})))
    assert not re.search("[A-Za-z]", str([*russian.vessels, *(change.scenario for change in russian.changes)]))
    for case, file, guide, word in ((english, "en", "Guide", "Invented"), (russian, "ru", "Инструкция", "Вымышлены")):
        assert word in case.note
        assert case.note in str(open_book(tmp_path / f"{file}.xlsx")[guide]().rows)


@pytest.mark.parametrize(
    ("name", "example", "words"),
    [("mine.xlsx", None, "already exists"), ("new.xls", None, "end in .xlsx"), ("new.xlsx", "x", "north-kuril")],
)
def test_template_refusals_touch_nothing(name, example, words, tmp_path):
    (tmp_path / "mine.xlsx").write_bytes(b"a week's work")
    with pytest.raises(UsageError, match=words):
        write_template(tmp_path / name, example)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"a week's work"]


def cell_contents(cell):
    return cell.value, cell.number_format, cell.comment.text if cell.comment else None


def contents(path):
    return {
        sheet.title: (
            [cell_contents(cell) for row in sheet.iter_rows() for cell in row],
            [(str(rule.sqref), rule.formula1, rule.formula2) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(path)
    }


@pytest.mark.parametrize("name", EXAMPLES)
def test_shipped_examples_are_current(name, tmp_path):
    shipped, fresh = contents(EXAMPLE_FOLDER / f"{name}.xlsx"), contents(write_example(name, tmp_path))
    assert shipped == fresh, "run python tests/data/regenerate.py"


def test_the_reference_in_the_docs_is_current():
    text = DOC.read_text(encoding="utf-8")
    assert text == with_reference(text), "run python tests/data/regenerate.py"


def test_importing_loads_no_heavy_library():
    heavy = "{'openpyxl', 'python_calamine', 'xlrd', 'pyomo', 'numba', 'numpy', 'pandas', 'trawlplan.solvers'}"
    code = f"import sys, trawlplan.data; print(*{heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip() == ""


def test_a_new_column_needs_only_its_declaration_and_its_field(monkeypatch, tmp_path):
    @dataclass(frozen=True, kw_only=True)
    class WithHold(Vessel):
        hold_t: float | None = None

    hold = schema.Column(Label("hold_t", "Трюм"), Number(0, 9000, TONNES), msg("x"), optional=True)
    monkeypatch.setitem(vars(schema.VESSELS), "columns", (*schema.VESSELS.columns, hold))
    monkeypatch.setitem(vars(schema.VESSELS), "record", WithHold)
    case = replace(
        SMALL, vessels={name: WithHold(**vars(vessel), hold_t=450) for name, vessel in SMALL.vessels.items()}
    )
    assert figures(read_case(write_case(case, tmp_path / "case.xlsx", "ru"))) == case
