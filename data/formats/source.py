"""Opens a file or a folder of CSV files, by what it holds and not by its ending."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ...language import msg
from .. import limits
from ..faults import Refusal, damaged
from . import text
from .grid import Book, Grid

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@contextmanager
def refusing_damage() -> Iterator[None]:
    """The parsers raise errors of every kind on a damaged file, and calamine's panics are not even an Exception."""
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
    with refusing_damage(), path.open("rb") as file:
        limits.check_size(path.stat().st_size, most_bytes)
        content = file.read(most_bytes + 1)
    limits.check_size(len(content), most_bytes)
    return content


def is_csv(path: Path) -> bool:
    return path.suffix.lower() in text.SUFFIXES


def csv_files(folder: Path) -> list[Path]:
    """Without the lock files of Excel and the hidden files of macOS."""
    return sorted(path for path in folder.iterdir() if is_csv(path) and not path.name.startswith(("~$", ".")))


def open_book(path: Path) -> Book:
    """Raises Refusal, as does reading any of the sheets."""
    with refusing_damage():
        book = _open_csv(csv_files(path)) if path.is_dir() else _open_file(path)
    return {name: partial(_guarded, read) for name, read in book.items()}


def _guarded(read: Callable[[], Grid]) -> Grid:
    with refusing_damage():
        return read()


def _open_csv(paths: list[Path]) -> Book:
    if not paths:
        raise Refusal(
            msg("The folder has no CSV files."), msg("Give a workbook, or a folder with a CSV file per sheet.")
        )
    book: dict[str, Callable[[], Grid]] = {}
    for path in paths:
        name = path.stem if path.stem not in book else f"{path.stem}."
        book[name] = partial(_read_csv, name, path)
    return book


def _read_csv(name: str, path: Path) -> Grid:
    return text.read_csv(name, read_bytes(path, limits.TEXT_BYTES))


def _open_file(path: Path) -> Book:
    content = read_bytes(path, limits.FILE_BYTES)
    if not content:
        raise Refusal(msg("The file is empty."), msg("Save it again, or take an earlier copy."))
    if content.startswith(_OLD_OFFICE):
        from .xls import open_xls

        return open_xls(content)
    if not content.startswith(b"PK\x03\x04"):
        if is_csv(path):
            return _open_csv([path])
        raise damaged()
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()), limits.UNPACKED_BYTES)
    if "META-INF/manifest.xml" in archive.namelist():
        from .ods import open_ods

        return open_ods(archive)
    from .xlsx import open_xlsx

    return open_xlsx(content, archive)
