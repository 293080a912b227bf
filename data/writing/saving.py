"""Checks an output's path before the work starts, and saves the file whole or not at all."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from ...language import msg
from ...model.errors import UsageError
from ..formats.source import is_csv


def _is_same_file(path: Path, other: Path) -> bool:
    """Compare two paths. Letter case is ignored on every system, since files may be copied to one that ignores it."""
    with suppress(OSError):
        if path.samefile(other):
            return True
    return os.path.realpath(path).casefold() == os.path.realpath(other).casefold()


def _files_of(source: Path) -> Iterator[Path]:
    """Yield an input's path and, if it is a folder, the CSV files in it."""
    yield source
    if source.is_dir():
        yield from (path for path in source.iterdir() if is_csv(path))


def _unwritable(path: Path, error: Exception) -> UsageError:
    reason = getattr(error, "strerror", None) or str(error)
    return UsageError(msg("{path} cannot be written ({reason}). Choose another place.", path=path, reason=reason))


def check_output(path: str | Path, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse a path that is an input or cannot be written. A file that is only open in Excel passes."""
    path = Path(path)
    try:
        if any(_is_same_file(path, file) for source in inputs for file in _files_of(Path(source))):
            raise UsageError(msg("{path} is an input and would be overwritten. Choose another name.", path=path))
        if path.is_dir():
            raise UsageError(msg("{path} is a folder. Give the name of a file.", path=path))
        folder = Path(os.path.realpath(path)).parent
        if not folder.is_dir():
            raise UsageError(msg("There is no folder {path}. Create it or choose another place.", path=path.parent))
        if path.exists() and not os.access(path, os.W_OK):
            raise UsageError(msg("{path} is read-only. Choose another name.", path=path))
        if not _is_device(path):
            _try_writing(folder / path.name)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from error


def check_workbook_name(path: Path | None) -> None:
    """Refuse a name that does not end in .xlsx, since Excel would not open the workbook."""
    if path and path.suffix.lower() != ".xlsx":
        raise UsageError(msg("{path}: the name of the workbook must end in .xlsx.", path=path))


def _try_writing(path: Path) -> None:
    """Write a trial file, since os.access knows nothing of Windows' access lists or the letters that it forbids."""
    if os.name == "nt":
        _write_beside(path, b"").unlink()
    else:
        tempfile.TemporaryFile(dir=path.parent).close()


def _is_device(path: Path) -> bool:
    """Tell whether the path is such as /dev/null or a pipe, which must be written to and never replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _write_beside(path: Path, content: bytes) -> Path:
    """Write a new hidden file in the same folder. Unlike tempfile's, it has the permissions of any other new file."""
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}")
    file = draft.open("xb")
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        draft.unlink()
        raise
    return draft


def free_name(path: Path) -> Path:
    """Return the first of ``plan (2).xlsx``, ``plan (3).xlsx`` and so on that does not exist."""
    names = (path.with_name(f"{path.stem} ({number}){path.suffix}") for number in count(2))
    return next(name for name in names if not os.path.lexists(name))


def save(path: str | Path, content: bytes) -> Path:
    """Write the file and return where it went: ``plan (2).xlsx`` if ``plan.xlsx`` is locked, as by Excel."""
    path = Path(path)
    try:
        if _is_device(path):
            path.write_bytes(content)
            return path
        target = Path(os.path.realpath(path)) if path.is_symlink() else path
        draft = _write_beside(target, content)
        try:
            if target.is_file():
                with suppress(OSError):  # Some network drives have no permissions to copy.
                    shutil.copymode(target, draft)
            try:
                os.replace(draft, target)
            except PermissionError:
                path = free_name(target)
                os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from error
    return path
