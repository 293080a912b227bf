"""Keeps the desks and their files on disk, so that a killed server loses nothing. It makes every file's name itself."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NotRequired, TypedDict, cast

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from .. import data
from ..language import Language, msg
from ..model import Case, TrawlplanError, UsageError
from .desk import Desk
from .saved import from_json, to_json

FORMAT = 1
_MOST_DESKS = 300
_DAMAGE = (OSError, ValueError, KeyError, TypeError, IndexError, TrawlplanError)
"""What reading a damaged store may raise."""


class ListedDesk(TypedDict):
    """What the index says of a desk, so that it can be listed without being read."""

    step: str
    time: str
    name: str
    given_file: str
    case_file: str
    number: int
    """The desk is in NUMBER.json."""
    catch_t: float | None


class Index(TypedDict):
    """The content of index.json."""

    format: int
    desks: list[ListedDesk]
    """Oldest first. Those after the one in hand have been undone."""
    at: int
    """The position in ``desks`` of the one in hand, or -1."""
    last: int
    """The highest number that a desk has had."""
    language: Language | None
    read_at: NotRequired[object]
    """The names, times and sizes that the files of the server's CASE had when it was last read."""


def _empty_index() -> Index:
    return {"format": FORMAT, "desks": [], "at": -1, "last": 0, "language": None}


def _files_of(desks: list[ListedDesk]) -> set[str]:
    names = set()
    for listed in desks:
        names.update([f"{listed['number']}.json", listed["given_file"], listed["case_file"]])
    return names - {""}


class Store:
    """A folder that holds the desks in order, the workbooks that they refer to, and an index."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.desk = lru_cache(maxsize=12)(self._read_desk)
        """Returns the desk of a number."""
        self._case = lru_cache(maxsize=4)(self._read_case)
        self._just_added: dict[int, Desk] = {}
        """The newest desk, until the cache takes it, so that it need not be read back and replayed."""
        self.index = _empty_index()
        self.set_aside: Path | None = None
        """Where earlier work that could not be read has been moved."""
        for leftover in folder.glob("scratch-*"):
            shutil.rmtree(leftover, ignore_errors=True)
        if (folder / "index.json").exists():
            self._restore()

    def _restore(self) -> None:
        """Read the index and the desk in hand. If that fails, move the folder aside and start an empty one."""
        try:
            self.index = json.loads((self.folder / "index.json").read_bytes())
            if self.index["format"] > FORMAT:
                raise ValueError(self.index["format"])
            self.in_hand()
        except _DAMAGE:
            self.index = _empty_index()
            candidates = (Path(f"{self.folder}-unread-{number}") for number in count(1))
            self.set_aside = next(path for path in candidates if not path.exists())
            self.folder.rename(self.set_aside)
            self.folder.mkdir()

    def _write(self, name: str, content: object) -> None:
        data.save(self.folder / name, json.dumps(content, default=str).encode())

    def write_index(self, **changes: Any) -> None:
        """Change the index on disk first, so that a failed write changes nothing."""
        index = cast(Index, {**self.index, **changes})
        self._write("index.json", index)
        self.index = index

    def _read_case(self, file: str, name: str) -> Case:
        return replace(data.read_case(self.folder / file), name=name)

    def _read_desk(self, number: int) -> Desk:
        if number in self._just_added:
            return self._just_added.pop(number)
        saved = json.loads((self.folder / f"{number}.json").read_bytes())
        return from_json(saved, self._case)

    def _desk_at(self, position: int) -> Desk:
        return self.desk(self.index["desks"][position]["number"])

    def in_hand(self) -> Desk:
        position = self.index["at"]
        return self._desk_at(position) if position >= 0 else Desk()

    def history(self) -> list[ListedDesk]:
        """List the desks from the oldest to the one in hand."""
        return self.index["desks"][: self.index["at"] + 1]

    def move_by(self, steps: int) -> None:
        """Take an earlier or a later desk in hand, if there is one."""
        position = self.index["at"] + steps
        if 0 <= position < len(self.index["desks"]):
            self._desk_at(position)  # one that cannot be read must fail before the index points to it
            self.write_index(at=position)

    def add(self, desk: Desk) -> None:
        """Put a desk after the one in hand. Those that were undone are deleted, and so are the oldest of too many."""
        number = self.index["last"] + 1
        self._write(f"{number}.json", to_json(desk))
        self._just_added = {number: desk}
        listed = ListedDesk(
            step=desk.step,
            time=desk.time,
            name=desk.name,
            given_file=desk.given_file,
            case_file=desk.case_file,
            number=number,
            catch_t=desk.catch_t,
        )
        files_before = _files_of(self.index["desks"])
        desks = [*self.history(), listed][-_MOST_DESKS:]
        self.write_index(desks=desks, at=len(desks) - 1, last=number)
        for name in files_before - _files_of(desks):
            with suppress(OSError):
                (self.folder / name).unlink()

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """Yield the path of a workbook that does not exist yet, and is gone afterwards."""
        with TemporaryDirectory(prefix="scratch-", dir=self.folder, ignore_cleanup_errors=True) as folder:
            yield Path(folder) / "file.xlsx"

    def keep(self, path: Path) -> str:
        """Keep a copy of a file, and return its name, which is made from its content."""
        content = path.read_bytes()
        name = f"{hashlib.sha256(content).hexdigest()[:32]}.xlsx"
        data.save(self.folder / name, content)
        return name

    def keep_case(self, case: Case) -> str:
        """Keep a case as a workbook, and return that file's name."""
        with self.scratch() as path:
            return self.keep(data.write_case(case, path))


def _store_name(case_path: Path | None) -> str:
    if case_path is None:
        return "work"
    full_path = os.path.normcase(case_path.resolve())
    return hashlib.sha256(os.fsencode(full_path)).hexdigest()[:16]


@contextmanager
def opened_store(case_path: Path | None) -> Iterator[Store]:
    """Lock and open a store. Each CASE has one, and so has no CASE. A second server of the same takes another."""
    home = Path(os.environ.get("TRAWLPLAN_HOME") or user_data_path("trawlplan", appauthor=False))
    name = _store_name(case_path)
    for number in count(1):
        folder = home / f"{name}-{number}"
        lock = FileLock(home / f"{name}-{number}.lock", timeout=0)
        try:
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock.acquire()
            folder.mkdir(mode=0o700, exist_ok=True)
        except Timeout:
            continue
        except OSError as error:
            problem = msg(
                "The work cannot be kept in {path}. Set TRAWLPLAN_HOME to a folder that you may write to.", path=home
            )
            raise UsageError(problem) from error
        try:
            yield Store(folder)
        finally:
            lock.release()
        return
