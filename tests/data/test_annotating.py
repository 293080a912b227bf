import openpyxl
import pytest
from workbook_kit import FILES, SMALL, edited, faults_of, figures, rezip, write_csv, write_xlsx

from trawlplan.data import annotate
from trawlplan.data.reading.case import load_case
from trawlplan.language import speaking
from trawlplan.model import UsageError


def marks(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row)
    marked = (cell for cell in cells if cell.fill.fgColor.rgb == "00FFC7CE")
    return {f"{cell.parent.title}!{cell.coordinate}": cell.comment.text for cell in marked}


@pytest.mark.parametrize("write", [write_xlsx, write_csv])
def test_marks_every_faulty_cell_and_keeps_the_rest(write, tmp_path):
    source = write(tmp_path / "case", edited(Quotas={"B3": "Южнайа", "B4": "Южнайа"}, Vessels={"C2": None}))
    faults = faults_of(source)
    comments = marks(annotate(source, faults, tmp_path / "marked.xlsx"))
    assert set(comments) == {"Quotas!B3", "Quotas!B4", "Vessels!C2"}
    assert "Did you mean “Южная”" in comments["Quotas!B4"]
    assert list(map(str, faults_of(tmp_path / "marked.xlsx"))) == list(map(str, faults))


def test_the_copy_can_be_corrected_read_and_marked_again(tmp_path):
    source = write_xlsx(tmp_path / "case.xlsx", edited(Quotas={"C3": "x"}))
    workbook = openpyxl.load_workbook(annotate(source, faults_of(source), tmp_path / "marked.xlsx"))
    assert [cell.value for cell in workbook["Faults"][2]][:3] == ["Quotas", "C3", "x"]
    workbook["Quotas"]["C3"] = 500
    workbook.save(source)
    loaded = load_case(source)
    assert (figures(loaded.case), loaded.warnings) == (SMALL, ())
    assert marks(annotate(source, [], tmp_path / "again.xlsx")) == {}
    assert openpyxl.load_workbook(tmp_path / "again.xlsx").sheetnames == workbook.sheetnames


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_every_format_in_russian(ending, tmp_path):
    source = FILES / f"errors.{ending}"
    with speaking("ru"):
        comments = marks(annotate(source, faults_of(source), tmp_path / "marked.xlsx"))
    assert list(comments) == ["Суточный вылов!I4", "Суточный вылов!J4", "Суточный вылов!K4"]
    assert comments["Суточный вылов!I4"].startswith("В ячейке ошибка.")


def test_an_unreadable_file_gives_the_list_alone(tmp_path):
    source = FILES / "password.xlsx"
    (sheet,) = openpyxl.load_workbook(annotate(source, faults_of(source), tmp_path / "marked.xlsx"))
    assert "password" in sheet["D2"].value


def test_the_source_is_never_the_target(tmp_path):
    source = write_xlsx(tmp_path / "case.xlsx", edited())
    with pytest.raises(UsageError, match="is an input"):
        annotate(source, [], source)


def test_drop_downs_that_excel_saved_are_kept(tmp_path):
    extension = (
        b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="urn:x14" xmlns:xm="urn:xm">'
        b'<x14:dataValidations count="1"><x14:dataValidation type="list" allowBlank="1">'
        b"<x14:formula1><xm:f>Roads!$A$2:$A$9</xm:f></x14:formula1><xm:sqref>B2:B9</xm:sqref>"
        b"</x14:dataValidation></x14:dataValidations></ext></extLst></worksheet>"
    )
    source = write_xlsx(tmp_path / "case.xlsx", edited())
    rezip(source, source, "xl/worksheets/sheet8.xml", lambda xml: xml.replace(b"</worksheet>", extension))
    workbook = openpyxl.load_workbook(annotate(source, [], tmp_path / "new.xlsx"))
    (rule,) = workbook["Quotas"].data_validations.dataValidation
    assert (rule.type, rule.formula1, str(rule.sqref), rule.allow_blank) == ("list", "Roads!$A$2:$A$9", "B2:B9", True)
