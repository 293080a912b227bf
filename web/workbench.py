"""The one state that every tab shares. An action counts only if its tab has seen the latest revision."""

import time
from dataclasses import replace
from pathlib import Path
from threading import RLock, Thread
from typing import Any, NamedTuple

from .. import data
from ..language import Language, Message, msg
from ..model import Case, UsageError
from .asked import Asked
from .desk import Desk, Step
from .edits import EDITS
from .jobs import JOBS, Job, Work
from .opening import opened
from .store import Store


class Study(NamedTuple):
    case: Case
    outcome: Any


class Workbench:
    """Callers hold ``lock``."""

    def __init__(self, store: Store, path: Path | None, language: Language | None) -> None:
        self.store, self.path, self.lock = store, path, RLock()
        self.revision = time.time_ns() // 1_000_000
        self.job: Job | None = None
        self.studies: dict[str, Study] = {}
        """The last of each kind, the newest last."""
        self.failure: Message | None = None
        if store.set_aside:
            self.failure = msg("Earlier work could not be read. It has been kept in {path}.", path=store.set_aside)
        if self.is_saved_anew:
            self.reload()
        if language := language or store.index["language"] or (self.desk.case.language if self.desk.as_read else None):
            store.write_index(language=language)

    @property
    def desk(self) -> Desk:
        return self.store.in_hand()

    def _put(self, desk: Desk) -> None:
        if desk != self.desk or desk.made is not self.desk.made:
            self.store.add(desk.then(desk.step, vars(desk).get("checked"), time=time.strftime("%d.%m %H:%M")))

    def check_turn(self, asked: Asked) -> None:
        if self.job:
            raise UsageError(msg("A calculation is running. Wait for it, or stop it."))
        if asked.text("revision") != str(self.revision):
            raise UsageError(
                msg("Another tab has changed the work, so this was not done. The page now shows the latest.")
            )

    def act(self, asked: Asked) -> None:
        """Raises TrawlplanError, and has then changed nothing."""
        action = asked.text("do")
        if action == "stop":
            self.stop(wait_s=0)
            return
        if action == "language":
            self.store.write_index(language=asked.one_of("language", {"en": "en", "ru": "ru"}))
            return
        self.check_turn(asked)
        if action in EDITS:
            self._put(EDITS[action](self.desk, asked))
        elif action in JOBS:
            self._start(Job(action), JOBS[action](self.desk, asked))
        else:
            own = {
                "undo": self._undo,
                "redo": self._redo,
                "example": self._example,
                "take": self._take,
                "reload": self.reload,
            }
            asked.one_of("do", own)(asked)
        self.changed()

    def changed(self) -> None:
        self.revision, self.failure = self.revision + 1, None

    def _go_to(self, at: int) -> None:
        if 0 <= at < len(self.store.index["desks"]):
            self.store.desk(self.store.index["desks"][at]["number"])
            self.store.write_index(at=at)

    def _undo(self, _asked: Asked) -> None:
        self._go_to(self.store.index["at"] - 1)

    def _redo(self, _asked: Asked) -> None:
        self._go_to(self.store.index["at"] + 1)

    def open(self, path: Path, name: str) -> None:
        self._put(opened(self.desk, self.store, path, name, is_upload=True))

    def _example(self, asked: Asked) -> None:
        name = asked.one_of("name", {own: own for own in data.EXAMPLES})
        with self.store.scratch() as path:
            self.open(data.write_template(path, name, self.store.index["language"] or "en"), name)

    def _stamp(self) -> object:
        try:
            files = [] if self.path is None else sorted(self.path.iterdir()) if self.path.is_dir() else [self.path]
            files = [file for file in files if not file.name.startswith(("~$", "."))]
            return [[file.name, file.stat().st_mtime_ns, file.stat().st_size] for file in files]
        except OSError:  # Excel saves by taking the file away and putting another in its place
            return self.store.index.get("read_at")

    @property
    def is_saved_anew(self) -> bool:
        return self.path is not None and self._stamp() != self.store.index.get("read_at")

    def reload(self, _asked: Asked | None = None) -> None:
        """The CASE that the server was started with, and never a path that a request names."""
        if self.path:
            stamp, name = self._stamp(), self.path.name if self.path.is_dir() else self.path.stem
            self._put(opened(self.desk, self.store, self.path, name, is_upload=False))
            self.store.write_index(read_at=stamp)

    def current(self, kind: str) -> Study | None:
        """Unless the case has changed since."""
        study = self.studies.get(kind)
        return study if study and self.desk.as_read and study.case == self.desk.case else None

    def _take(self, asked: Asked) -> None:
        """Go on with a study's plan, and after transfers with its quotas."""
        kind = asked.one_of("study", {own: own for own in ("fleet", "transfers") if self.current(own)})
        outcome, desk, changes = self.studies[kind].outcome, self.desk, {}
        if kind == "transfers" and desk.as_read:
            case = replace(
                desk.as_read, **{name: getattr(outcome.case, name) for name in ("quotas_t", "floors", "transferable")}
            )
            with self.store.scratch() as path:
                changes = {"as_read": case, "case_file": self.store.keep(data.write_case(case, path))}
        self._put(desk.solved(Step.TAKEN, outcome.result, **changes))

    def _start(self, job: Job, work: Work) -> None:
        def keep(outcome: Any) -> None:
            with self.lock:
                desk = self.desk
                if job.kind == "plan":
                    self._put(desk.solved(Step.PLANNED, outcome))
                    return
                if job.kind == "replan":
                    self._put(desk.solved(Step.REPLANNED, outcome.result))
                self.studies.pop(job.kind, None)
                self.studies[job.kind] = Study(desk.case, outcome)

        def run() -> None:
            failure = job.run(work, keep)
            with self.lock:
                self.changed()
                self.job, self.failure = None, failure
            job.done.set()

        self.job = job
        Thread(target=run, daemon=True).start()

    def stop(self, wait_s: float) -> None:
        """The job keeps its best plan. To wait for that, the lock must not be held."""
        if job := self.job:
            job.stop.set()
            job.done.wait(wait_s)
