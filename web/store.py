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
from typing import Any

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from .. import data
from ..language import msg
from ..model import Case, TrawlplanError, UsageError
from .desk import Desk
from .saved import from_json, to_json

FORMAT = 1
_DAMAGE = (OSError, ValueError, KeyError, TypeError, IndexError, TrawlplanError)


class Store:
    """``index`` has the desks in order, each with what it is called in a list, and the place of the one in hand."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.desk = lru_cache(maxsize=12)(self._read_desk)
        self._case = lru_cache(maxsize=4)(self._read_case)
        self._fresh: dict[int, Desk] = {}
        self.index: dict[str, Any] = {"format": FORMAT, "desks": [], "at": -1, "last": 0, "language": None}
        self.set_aside: Path | None = None
        """Where earlier work that could not be read has been moved."""
        for leftover in folder.glob("scratch-*"):
            shutil.rmtree(leftover, ignore_errors=True)
        if (folder / "index.json").exists():
            self._restore()

    def _restore(self) -> None:
        empty = self.index
        try:
            self.index = json.loads((self.folder / "index.json").read_bytes())
            if self.index["format"] > FORMAT:
                raise ValueError(self.index["format"])
            self.in_hand()
        except _DAMAGE:
            self.index = empty
            self.set_aside = next(own for n in count(1) if not (own := Path(f"{self.folder}-unread-{n}")).exists())
            self.folder.rename(self.set_aside)
            self.folder.mkdir()

    def _write(self, name: str, content: object) -> None:
        data.save(self.folder / name, json.dumps(content, default=str).encode())

    def write_index(self, **changes: Any) -> None:
        self._write("index.json", self.index | changes)
        self.index |= changes

    def _read_case(self, file: str, name: str) -> Case:
        return replace(data.read_case(self.folder / file), name=name)

    def _read_desk(self, number: int) -> Desk:
        return self._fresh.pop(number, None) or from_json(
            json.loads((self.folder / f"{number}.json").read_bytes()), self._case
        )

    def in_hand(self) -> Desk:
        return self.desk(self.index["desks"][self.index["at"]]["number"]) if self.index["at"] >= 0 else Desk()

    def add(self, desk: Desk, most: int = 300) -> None:
        """After the one in hand. Those that were undone go, and past ``most`` the oldest."""
        number, before = self.index["last"] + 1, self.index["desks"]
        self._write(f"{number}.json", to_json(desk))
        self._fresh = {number: desk}
        about = {name: getattr(desk, name) for name in ("step", "time", "name", "given_file", "case_file")}
        about |= {"number": number, "catch_t": desk.result.catch_t if desk.has_plan else None}
        desks = [*before[: self.index["at"] + 1], about][-most:]
        self.write_index(desks=desks, at=len(desks) - 1, last=number)

        def files(listed: list[dict[str, Any]]) -> set[str]:
            return {
                name
                for own in listed
                for name in (f"{own['number']}.json", own["given_file"], own["case_file"])
                if name
            }

        for name in files(before) - files(desks):
            with suppress(OSError):
                (self.folder / name).unlink()

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """The path of a workbook that does not exist yet, and is gone afterwards."""
        with TemporaryDirectory(prefix="scratch-", dir=self.folder, ignore_cleanup_errors=True) as folder:
            yield Path(folder) / "file.xlsx"

    def keep(self, path: Path) -> str:
        """A copy of the file, under a name made from its content."""
        content = path.read_bytes()
        data.save(self.folder / (name := f"{hashlib.sha256(content).hexdigest()[:32]}.xlsx"), content)
        return name


@contextmanager
def opened_store(case_path: Path | None) -> Iterator[Store]:
    """One for each CASE, and one for none. A second server of the same takes a folder of its own."""
    home = Path(os.environ.get("TRAWLPLAN_HOME") or user_data_path("trawlplan", appauthor=False))
    name = hashlib.sha256(os.fsencode(os.path.normcase(case_path.resolve()))).hexdigest()[:16] if case_path else "work"
    for number in count(1):
        lock = FileLock(home / f"{name}-{number}.lock", timeout=0)
        try:
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock.acquire()
            (folder := home / f"{name}-{number}").mkdir(mode=0o700, exist_ok=True)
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
