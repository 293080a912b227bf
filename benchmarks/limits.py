"""Measures the time and memory that the reader takes on inputs at and past its limits.

Run ``python benchmarks/limits.py``. Each input is read by a process of its own, whose start is counted.
It needs psutil. The exit status is 1 if an input is judged wrongly, or a refusal takes over 2 s or 200 MB.
"""

import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import repeat
from pathlib import Path

import psutil

from trawlplan.data import read_case, write_case
from trawlplan.data.formats import limits
from trawlplan.model import Actual

TESTS = Path(__file__).parents[1] / "tests"
FILES = TESTS / "data" / "files"
MOST_SECONDS, MOST_MB = 2, 200
LAST_ROW = 1_048_576
READ = """
import sys
from trawlplan.data import InputError, read_case
try:
    read_case(sys.argv[1])
except InputError as error:
    print(ascii(str(error.faults[-1].problem))[1:-1])
"""

Maker = Callable[[Path], object]


def grown(source: str, part: str, before: bytes, pieces: Iterable[bytes]) -> Maker:
    """A copy of a workbook with more XML put into one part."""

    def make(path: Path) -> None:
        with zipfile.ZipFile(FILES / source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                content = old.read(name)
                with new.open(name, "w") as file:
                    cut = content.index(before) if name == part else 0
                    file.write(content[:cut])
                    if name == part:
                        file.writelines(pieces)
                    file.write(content[cut:])

    return make


def vessels_sheet(pieces: Iterable[bytes]) -> Maker:
    return grown("libreoffice.xlsx", "xl/worksheets/sheet5.xml", b"</sheetData>", pieces)


def xlsx_rows(last: int, body: str) -> Iterator[bytes]:
    row = '<row r="{0}">' + "".join(f'<c r="{letter}{{0}}"{body}' for letter in "ABCDEF") + "</row>"
    return (row.format(number).encode() for number in range(20, last + 1))


def ods_vessels(count: int) -> Maker:
    """A later sheet of the same name takes the place of the earlier one."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    row = f"<table:table-row>{cell * 6}</table:table-row>"
    rows = [row.format("vessel", "enterprise", "type", "home_port", "repair_days", "repair_when")]
    rows += [row.format(n, "Enterprise 1", "СТР", "Vladivostok", 0, "any") for n in range(count)]
    table = ['<table:table table:name="Суда">', *rows, "</table:table>"]
    return grown("libreoffice.ods", "content.xml", b"<table:named-expressions", map(str.encode, table))


def csv_rows(count: int) -> Maker:
    def make(path: Path) -> None:
        shutil.copytree(TESTS / "cases" / "kuril-8", path)
        with (path / "Vessels.csv").open("a") as file:
            file.writelines(f"V{n},Enterprise 1,STR,Vladivostok,0,any\n" for n in range(count))

    return make


def actuals(count: int) -> Maker:
    def make(path: Path) -> None:
        case = read_case(TESTS / "cases" / "large-240")
        vessels, zone = list(case.vessels), next(iter(case.zones.values()))
        where = {"zone": zone.name, "road": zone.roads[0]}
        rows = (
            Actual(day=case.date_of(n // 240), vessel=vessels[n % 240], catch_t=n / 997, **where) for n in range(count)
        )
        write_case(replace(case, actuals=tuple(rows)), path)

    return make


FILLED, EMPTY = "><v>{0}</v></c>", ' s="1"/>'
FAR_CELL = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
# 33,000 vessels is the slowest refusal: the sheet is just small enough to be read whole.
REFUSED: dict[str, Maker] = {
    "a file of 60 MB": lambda path: path.write_bytes(bytes(60 * limits.MB)),
    ".xlsx that unpacks to 1.1 GB": vessels_sheet(repeat(b" " * limits.MB, 1100)),
    ".xlsx with 100 MB of texts": grown(
        "libreoffice.xlsx", "xl/sharedStrings.xml", b"</sst>", repeat(b"<si><t>x</t></si>" * 60_000, 100)
    ),
    ".xlsx with a cell at XFD1048576": vessels_sheet([FAR_CELL]),
    ".xlsx with 500,000 vessels": vessels_sheet(xlsx_rows(500_000, FILLED)),
    ".xlsx with 33,000 vessels": vessels_sheet(xlsx_rows(33_000, FILLED)),
    ".ods with 60,000 vessels": ods_vessels(60_000),
    ".ods with 33,000 vessels": ods_vessels(33_000),
    "HTML of 40 MB named .xls": lambda path: path.write_bytes(b"<html><table>" + b"<tr><td>1" * 4_400_000),
    "text of 40 MB named .xls": lambda path: path.write_bytes(b"1\t2\t3\r\n" * 5_700_000),
    "CSV with 1,000,000 vessels": csv_rows(1_000_000),
    "CSV with 200,000 vessels": csv_rows(200_000),
    "CSV with 33,000 vessels": csv_rows(33_000),
}
ORDINARY: dict[str, Maker] = {
    "240 vessels, CSV": lambda path: shutil.copytree(TESTS / "cases" / "large-240", path),
    ".xlsx with 3,000 rows of Actuals": actuals(3000),
    ".xlsx with 30,000 rows of Actuals": actuals(30_000),
    ".xlsx with 6 columns formatted to the last row": vessels_sheet(xlsx_rows(LAST_ROW, EMPTY)),
}


def measure(path: Path) -> tuple[float, float, str]:
    """Seconds, peak megabytes as sampled, and the fault if there is one."""
    start, peak_bytes = time.perf_counter(), 0
    with psutil.Popen([sys.executable, "-c", READ, str(path)], stdout=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak_bytes = max(peak_bytes, process.memory_info().rss)
            time.sleep(0.003)
        seconds, fault = time.perf_counter() - start, process.stdout.read().strip()
    if process.returncode:
        raise SystemExit(f"The reader crashed on {path.name}.")
    return seconds, peak_bytes / limits.MB, fault


def main() -> int:
    missed = False
    for name, make in {**REFUSED, **ORDINARY}.items():
        with tempfile.TemporaryDirectory() as folder:
            make(Path(folder) / "case")
            seconds, megabytes, fault = measure(Path(folder) / "case")
        good = bool(fault) and seconds <= MOST_SECONDS and megabytes <= MOST_MB if name in REFUSED else not fault
        missed |= not good
        print(f"{'ok' if good else 'MISSED':6} {seconds:5.2f} s {megabytes:4.0f} MB  {name}: {fault or 'read'}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
