"""The one state that every tab shares. An action counts only if its tab has seen the latest revision."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import RLock, Thread
from typing import Any, NamedTuple

from .. import data, reports
from ..language import Language, Message, msg
from ..model import Case, UsageError
from .desk import Desk, Step
from .edits import EDITS
from .form import Form
from .jobs import JOBS, Job, Work
from .opening import opened
from .store import Store


class Study(NamedTuple):
    """A study's outcome, with the case that it was made for."""

    case: Case
    outcome: Any

    def document(self) -> reports.Document:
        return reports.report(self.case, self.outcome)


class Workbench:
    """The desks, the running job and the finished studies. Callers must hold ``lock``."""

    def __init__(self, store: Store, path: Path | None, language: Language | None) -> None:
        self.store = store
        self.path = path
        """The CASE that the server was started with."""
        self.lock = RLock()
        self.revision = time.time_ns() // 1_000_000
        """Rises with each change. It starts from the clock, so a tab left from an earlier server is out of date."""
        self.job: Job | None = None
        self.studies: dict[str, Study] = {}
        """The last study of each kind, with the newest last."""
        self.failure: Message | None = None
        if store.set_aside:
            self.failure = msg("Earlier work could not be read. It has been kept in {path}.", path=store.set_aside)
        if self.is_saved_anew:
            self.reload()
        language = language or store.index["language"]
        if not language and self.desk.case_as_read:
            language = self.desk.case.language
        if language:
            store.write_index(language=language)

    @property
    def desk(self) -> Desk:
        return self.store.in_hand()

    def _put(self, desk: Desk) -> None:
        """Take a desk in hand as a step that can be undone, unless it changes nothing."""
        if desk != self.desk or desk.solved is not self.desk.solved:
            self.store.add(replace(desk, time=time.strftime("%d.%m %H:%M")))

    def check_turn(self, form: Form) -> None:
        """Refuse a change while a job runs, or if its tab has not seen the latest revision."""
        if self.job:
            raise UsageError(msg("A calculation is running. Wait for it, or stop it."))
        if form.text("revision") != str(self.revision):
            raise UsageError(
                msg("Another tab has changed the work, so this was not done. The page now shows the latest.")
            )

    def act(self, form: Form) -> None:
        """Do what the form's ``do`` names. If this raises TrawlplanError, it has changed nothing."""
        action = form.text("do")
        if action == "stop":
            self.stop(wait_s=0)
            return
        if action == "language":
            self.store.write_index(language=form.one_of("language", ("en", "ru")))
            return
        self.check_turn(form)
        if action in EDITS:
            self._put(EDITS[action](self.desk, form))
        elif action in JOBS:
            self._start(Job(action), JOBS[action](self.desk, form))
        else:
            other_actions: dict[str, Callable[[], None]] = {
                "undo": lambda: self.store.move_by(-1),
                "redo": lambda: self.store.move_by(1),
                "example": lambda: self._open_example(form),
                "take": lambda: self._take_study(form),
                "reload": self.reload,
            }
            perform = form.look_up("do", other_actions)
            perform()
        self.note_change()

    def note_change(self) -> None:
        """Put every tab out of date, and forget the last failure."""
        self.revision += 1
        self.failure = None

    def open(self, path: Path, name: str) -> None:
        """Open an uploaded workbook, of which the store keeps a copy."""
        self._put(opened(self.desk, self.store, path, name, is_upload=True))

    def _open_example(self, form: Form) -> None:
        name = form.one_of("name", data.EXAMPLES)
        with self.store.scratch() as path:
            self.open(data.write_template(path, name, self.store.index["language"] or "en"), name)

    def _file_stamps(self, path: Path) -> object:
        """List the name, time and size of the workbook, or of each file in the folder but locks and hidden ones."""
        try:
            files = sorted(path.iterdir()) if path.is_dir() else [path]
            files = [file for file in files if not file.name.startswith(("~$", "."))]
            return [[file.name, file.stat().st_mtime_ns, file.stat().st_size] for file in files]
        except OSError:  # Excel saves by taking the file away and putting another in its place
            return self.store.index.get("read_at")

    @property
    def is_saved_anew(self) -> bool:
        """Whether the server's CASE has changed on disk since it was read."""
        return self.path is not None and self._file_stamps(self.path) != self.store.index.get("read_at")

    def reload(self) -> None:
        """Read again the CASE that the server was started with, and never a path that a request names."""
        if self.path is None:
            return
        stamps = self._file_stamps(self.path)
        name = self.path.name if self.path.is_dir() else self.path.stem
        self._put(opened(self.desk, self.store, self.path, name, is_upload=False))
        self.store.write_index(read_at=stamps)

    def current_study(self, kind: str) -> Study | None:
        """Return the last study of that kind, unless the case has changed since."""
        study = self.studies.get(kind)
        if study and self.desk.case_as_read and study.case == self.desk.case:
            return study
        return None

    def _take_study(self, form: Form) -> None:
        """Go on with a study's plan, and after transfers with its quotas."""
        kind = form.one_of("study", filter(self.current_study, ("fleet", "transfers")))
        outcome = self.studies[kind].outcome
        desk = self.desk.after_solve(Step.TAKEN, outcome.result)
        if kind == "transfers" and desk.case_as_read:
            case = replace(
                desk.case_as_read,
                quotas_t=outcome.case.quotas_t,
                floors=outcome.case.floors,
                transferable=outcome.case.transferable,
            )
            desk = replace(desk, case_as_read=case, case_file=self.store.keep_case(case))
        self._put(desk)

    def _keep_outcome(self, kind: str, outcome: Any) -> None:
        """Take a finished job's plan in hand, or keep its study. A re-plan gives both."""
        with self.lock:
            desk = self.desk
            if kind == "plan":
                self._put(desk.after_solve(Step.PLANNED, outcome))
                return
            if kind == "replan":
                self._put(desk.after_solve(Step.REPLANNED, outcome.result))
            self.studies.pop(kind, None)  # so that it goes to the end
            self.studies[kind] = Study(desk.case, outcome)

    def _start(self, job: Job, work: Work) -> None:
        def run() -> None:
            failure = job.run(work, partial(self._keep_outcome, job.kind))
            with self.lock:
                self.note_change()
                self.job = None
                self.failure = failure
            job.done.set()

        self.job = job
        Thread(target=run, daemon=True).start()

    def stop(self, wait_s: float) -> None:
        """Stop the job, which keeps its best plan. To wait for that, the caller must not hold the lock."""
        if job := self.job:
            job.stop.set()
            job.done.wait(wait_s)
