"""Writes the files that follow from the schema: the examples, and the reference in docs/workbook.md.

Run ``python tests/data/regenerate.py`` after changing the schema or the writer.
"""

import textwrap
from dataclasses import replace
from pathlib import Path

from trawlplan.data import read_case, schema, write_case
from trawlplan.data.formats import limits
from trawlplan.data.tables.labels import MONTHS
from trawlplan.data.tables.species import COMMON
from trawlplan.data.tables.values import Choice, Number
from trawlplan.data.writing.template import EXAMPLE_FOLDER, NOTES

ROOT = Path(__file__).parents[2]
DOC = ROOT / "docs" / "workbook.md"
SOURCES = {"paper-example": "paper-example", "north-kuril": "kuril-24", "basin": "basin-60", "company": "company"}


def write_example(name, folder):
    case = read_case(ROOT / "tests" / "cases" / SOURCES[name])
    return write_case(replace(case, note=str(NOTES[name])), folder / f"{name}.xlsx")


def _column_line(column):
    names = f"`{column.name}` | {column.label.ru}"
    if column.label == MONTHS[0]:
        names = f"`{MONTHS[0].en}` … `{MONTHS[-1].en}` | {MONTHS[0].ru} … {MONTHS[-1].ru}"
    return f"| {names} | {_what_it_holds(column)} | {_what_blank_means(column)} | {column.help} |"


def _in_both_languages(labels):
    return ", ".join(f"{label.en} · {label.ru}" for label in labels)


def _what_it_holds(column):
    kind = column.kind
    if isinstance(kind, Choice):
        return _in_both_languages(kind.options.values())
    if isinstance(kind, Number) and kind.share:
        return f"a share from {kind.low:g} to {kind.high:g}"
    if isinstance(kind, Number) and kind.unit and column.name not in ("year", "vessels"):
        return f"{kind.expected()}, in {kind.unit}"
    return str(kind.expected())


def _what_blank_means(column):
    if not column.may_be_blank:
        return "no"
    default = column.kind.options.get(column.default) if isinstance(column.kind, Choice) else column.default
    if default in (None, ""):
        return "yes"
    return f"means {default}".removesuffix(".0")


def _section(table):
    title = f"### {table.name} · {table.label.ru}"
    columns = table.columns
    first_header = "Column"
    text = f"{table.help} At most {table.max_rows:,} rows."
    if table is schema.SETTINGS:
        names = " and ".join(f"`{column.name}` · {column.label.ru}" for column in columns)
        columns = schema.SETTING_ROWS
        first_header = "Setting"
        text = f"{table.help} The columns are {names}."
    elif table is schema.SCHEDULE:
        text = f"Part of a plan, not of a case. {text} Other columns are ignored."
    elif table.optional:
        title += " (optional)"
    head = [title, "", text, "", f"| {first_header} | In Russian | Holds | Blank | Meaning |", "|---|---|---|---|---|"]
    return "\n".join(head + [_column_line(column) for column in columns if column.label not in MONTHS[1:]])


def _megabytes(size_bytes):
    return f"{size_bytes // limits.MB:,} MB"


def _limits():
    held = _megabytes(limits.HELD_BYTES)
    rows = {
        "A workbook": f"{_megabytes(limits.FILE_BYTES)}; unpacked, {_megabytes(limits.UNPACKED_BYTES)}",
        "Unpacked: the texts and styles of an .xlsx, a sheet's filled rows, or a whole .ods": held,
        "A CSV or JSON file": _megabytes(limits.TEXT_BYTES),
        "Filled cells on a sheet": f"{limits.CELLS:,}, within {limits.ROWS:,} rows and {limits.COLUMNS} columns",
        "Last filled row times last filled column, in an .xlsx": f"{limits.AREA:,}",
        "A name": f"{limits.NAME_LETTERS} letters",
    }
    return "\n".join(["| What | At most |", "|---|---|", *(f"| {what} | {most} |" for what, most in rows.items())])


def with_reference(text):
    """Return the page with its generated blocks written afresh."""
    sheets = "\n\n".join(map(_section, (*schema.CASE_TABLES, schema.SCHEDULE)))
    species = textwrap.fill(_in_both_languages(COMMON[1:]) + ".", 120)
    for name, block in (("species", species), ("sheets", sheets), ("limits", _limits())):
        start, end = f"<!-- generated: {name} -->\n", f"<!-- end: {name} -->"
        text = text[: text.index(start)] + f"{start}\n{block}\n\n" + text[text.index(end) :]
    return text


if __name__ == "__main__":
    for name in SOURCES:
        write_example(name, EXAMPLE_FOLDER)
    DOC.write_text(with_reference(DOC.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
