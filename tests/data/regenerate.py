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


def _line(column):
    kind, names = column.kind, f"`{column.name}` | {column.label.ru}"
    if column.label == MONTHS[0]:
        names = f"`{MONTHS[0].en}` … `{MONTHS[-1].en}` | {MONTHS[0].ru} … {MONTHS[-1].ru}"
    holds = str(kind.expected())
    if isinstance(kind, Choice):
        holds = ", ".join(f"{label.en} · {label.ru}" for label in kind.options.values())
    elif isinstance(kind, Number) and kind.share:
        holds = f"a share from {kind.low:g} to {kind.high:g}"
    elif isinstance(kind, Number) and kind.unit and column.name not in ("year", "vessels"):
        holds += f", in {kind.unit}"
    default = kind.options.get(column.default) if isinstance(kind, Choice) else column.default
    blank = "no" if not column.may_be_blank else "yes" if default in (None, "") else f"means {default}"
    return f"| {names} | {holds} | {blank.removesuffix('.0')} | {column.help} |"


def _section(table):
    title = f"### {table.name} · {table.label.ru}"
    columns, first = table.columns, "Column"
    text = f"{table.help} At most {table.max_rows:,} rows."
    if table is schema.SETTINGS:
        names = " and ".join(f"`{column.name}` · {column.label.ru}" for column in columns)
        columns, first, text = schema.SETTING_ROWS, "Setting", f"{table.help} The columns are {names}."
    elif table is schema.SCHEDULE:
        text = f"Part of a plan, not of a case. {text} Other columns are ignored."
    elif table.optional:
        title += " (optional)"
    head = [title, "", text, "", f"| {first} | In Russian | Holds | Blank | Meaning |", "|---|---|---|---|---|"]
    return "\n".join(head + [_line(column) for column in columns if column.label not in MONTHS[1:]])


def _limits():
    megabytes = {
        name: f"{getattr(limits, f'{name}_BYTES') // limits.MB:,} MB" for name in ("FILE", "TEXT", "UNPACKED", "HELD")
    }
    rows = {
        "A workbook": f"{megabytes['FILE']}; unpacked, {megabytes['UNPACKED']}",
        "Unpacked: the texts and styles of an .xlsx, a sheet's filled rows, or a whole .ods": megabytes["HELD"],
        "A CSV or JSON file": megabytes["TEXT"],
        "Filled cells on a sheet": f"{limits.CELLS:,}, within {limits.ROWS:,} rows and {limits.COLUMNS} columns",
        "Last filled row times last filled column, in an .xlsx": f"{limits.AREA:,}",
        "A name": f"{limits.NAME_LETTERS} letters",
    }
    return "\n".join(["| What | At most |", "|---|---|", *(f"| {what} | {most} |" for what, most in rows.items())])


def with_reference(text):
    sheets = "\n\n".join(map(_section, (*schema.CASE_TABLES, schema.SCHEDULE)))
    species = textwrap.fill(", ".join(f"{label.en} · {label.ru}" for label in COMMON[1:]) + ".", 120)
    for name, block in (("species", species), ("sheets", sheets), ("limits", _limits())):
        start, end = f"<!-- generated: {name} -->\n", f"<!-- end: {name} -->"
        text = text[: text.index(start)] + f"{start}\n{block}\n\n" + text[text.index(end) :]
    return text


if __name__ == "__main__":
    for name in SOURCES:
        write_example(name, EXAMPLE_FOLDER)
    DOC.write_text(with_reference(DOC.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
