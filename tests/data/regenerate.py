"""Writes the files that follow from the schema: the examples, and the reference in docs/workbook.md.

Run ``python tests/data/regenerate.py`` after changing the schema or the writer.
"""

from dataclasses import replace
from pathlib import Path

from trawlplan.data import read_case, write_case
from trawlplan.data.template import EXAMPLE_FOLDER, NOTES

ROOT = Path(__file__).parents[2]
SOURCES = {"paper-example": "paper-example", "north-kuril": "kuril-24", "basin": "basin-60"}


def write_example(name, folder):
    case = read_case(ROOT / "tests" / "cases" / SOURCES[name])
    return write_case(replace(case, note=str(NOTES[name])), folder / f"{name}.xlsx")


if __name__ == "__main__":
    for name in SOURCES:
        write_example(name, EXAMPLE_FOLDER)
