"""Opens a file or a folder of CSV files, by what it holds and not by its ending."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from ...language import msg
from ..faults import Refusal, damaged
from . import limits, text
from .foreign import check_archive_not_foreign, check_not_foreign
from .grid import Book, Grid

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ARCHIVE = b"PK\x03\x04"
_OTHER_SUFFIXES = (".txt", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods")


@contextmanager
def refusing_damage() -> Iterator[None]:
    """Turn any failure to read a file into a Refusal.

    The parsers raise errors of every kind on a damaged file, and calamine's panics are not even an Exception.
    """
    try:
        yield
    except (Refusal, ImportError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except (FileNotFoundError, NotADirectoryError) as error:
        raise Refusal(msg("There is no such file or folder."), msg("Check the name and the path.")) from error
    except PermissionError as error:
        remedy = msg("Close it in other programs, and check that you may read it.")
        raise Refusal(msg("The file cannot be opened."), remedy) from error
    except BaseException as error:
        raise damaged() from error


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """Read a whole file, or refuse it. The size is checked twice, since a pipe or a growing file misstates it."""
    with refusing_damage(), path.open("rb") as file:
        limits.check_size(path.stat().st_size, most_bytes)
        content = file.read(most_bytes + 1)
    limits.check_size(len(content), most_bytes)
    return content


def is_csv(path: Path) -> bool:
    return path.suffix.lower() in text.SUFFIXES


def is_text(path: Path) -> bool:
    """Tell whether a file that ``open_book`` has opened is one table as text, whatever its name."""
    if path.is_dir():
        return False
    with refusing_damage(), path.open("rb") as file:
        return not file.read(4).startswith((_OLD_OFFICE, _ARCHIVE))


def open_book(path: Path, is_a_table: Callable[[str], object] = lambda _name: False) -> Book:
    """Open a workbook, a CSV file or a folder. This raises Refusal, as does reading any of the sheets.

    A folder's sheets are its CSV files, and any other file that is named as a table.
    """
    with refusing_damage():
        book = _open_folder(path, is_a_table) if path.is_dir() else _open_file(path)
    return {name: cache(partial(_guarded, read)) for name, read in book.items()}


def _guarded(read: Callable[[], Grid]) -> Grid:
    with refusing_damage():
        return read()


def _open_folder(folder: Path, is_a_table: Callable[[str], object]) -> Book:
    book: dict[str, Callable[[], Grid]] = {}
    # The lock files of Excel and the hidden files of macOS are left out.
    files = sorted(path for path in folder.iterdir() if not path.name.startswith(("~$", ".")))
    for path in filter(is_csv, files):
        # A .csv and a .tsv of one name must both be listed, to be reported as the same table twice.
        name = f"{path.stem}." if path.stem in book else path.stem
        book[name] = partial(_only_sheet, name, path)
    if not book:
        raise Refusal(
            msg("The folder has no CSV files."), msg("Give a workbook, or a folder with a CSV file per sheet.")
        )
    for path in files:
        if path.suffix.lower() in _OTHER_SUFFIXES and is_a_table(path.stem):
            book.setdefault(path.stem, partial(_only_sheet, path.stem, path))
    return book


def _only_sheet(name: str, path: Path) -> Grid:
    """Read the one filled sheet of a file in a folder, under the name that the folder gives it."""
    try:
        sheets = [read() for read in _open_file(path, may_be_empty=True).values()]
    except Refusal as refusal:
        place = refusal.place._replace(sheet=name) if refusal.place else None
        raise Refusal(refusal.problem, refusal.remedy, place) from None
    grids = [grid for grid in sheets if grid.rows]
    if len(grids) > 1:
        raise Refusal(msg("In a folder, a file must hold one sheet."), msg("Save each sheet as a file of its own."))
    return replace(grids[0], name=name) if grids else Grid(name)


def _open_file(path: Path, may_be_empty: bool = False) -> Book:
    """Choose the reader by the first bytes. Each is imported only when needed, to keep the start quick."""
    content = read_bytes(path, limits.TEXT_BYTES if is_csv(path) else limits.FILE_BYTES)
    if not content and not may_be_empty:
        raise Refusal(msg("The file is empty."), msg("Save it again, or take an earlier copy."))
    check_not_foreign(path.name, content)
    if content.startswith(_OLD_OFFICE):
        from .xls import open_xls

        return open_xls(content)
    if not content.startswith(_ARCHIVE):
        limits.check_size(len(content), limits.TEXT_BYTES)
        if not (is_csv(path) or text.is_legible(content)):
            raise damaged()
        return {path.stem: partial(text.read_csv, path.stem, content)}
    return _open_archive(content)


def _open_archive(content: bytes) -> Book:
    """Open an .ods or an .xlsx, both of which are ZIP archives."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()), limits.UNPACKED_BYTES)
    if "META-INF/manifest.xml" in archive.namelist():
        from .ods import open_ods

        return open_ods(archive)
    check_archive_not_foreign(archive.namelist())
    from .xlsx import open_xlsx

    return open_xlsx(content, archive)
