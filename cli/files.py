"""Names and writes the files that a command makes."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from ..data.writing.saving import check_output, free_name
from ..language import _, msg
from ..model.errors import UsageError
from .terminal import say, warn


class Output(NamedTuple):
    """A file that a command can write."""

    path: Path | None
    """None if the file was not asked for."""
    write: Callable[[Path], Path]
    """Writes the file and returns where it went, which is elsewhere if the path is locked."""


class Written(NamedTuple):
    """What came of writing a command's files."""

    paths: list[tuple[Path, Path]]
    """Each file's path as it was asked for, and as it was written."""
    failure: UsageError | None

    def announce(self) -> None:
        """Tell the user where each file went, and then raise the failure, if there was one."""
        for asked, actual in self.paths:
            if actual != asked:
                warn(
                    _("{asked} is open in another program, so the result went to {actual}.", asked=asked, actual=actual)
                )
            say(_("Written: {path}", path=actual))
        if self.failure:
            raise self.failure


def default_name(name: str | Path, kind: str) -> Path:
    """Return a free name for a workbook. An earlier result may have been edited, so it is never replaced unasked."""
    path = Path(f"{name}-{kind}.xlsx")
    return free_name(path) if os.path.lexists(path) else path


def check_outputs(outputs: Iterable[Path | None], inputs: list[Path]) -> None:
    """Refuse, before any work is done, a path that cannot take a result or is named for two."""
    seen: set[str] = set()
    for path in filter(None, outputs):
        check_output(path, inputs)
        real_path = os.path.realpath(path).casefold()
        if real_path in seen:
            raise UsageError(msg("{path} is named for two results. Give each its own name.", path=path))
        seen.add(real_path)


def write_all(*outputs: Output) -> Written:
    """Write each file that was asked for. Call this before anything is shown, and announce the files last."""
    from ..solvers.runtime.clock import on_ctrl_c

    paths = []
    failure = None
    with on_ctrl_c(lambda: None):  # a second Ctrl-C must not cost the plan that the first one kept
        for path, write in outputs:
            if path is None:
                continue
            try:
                paths.append((path, write(path)))
            except UsageError as error:  # the other files may still keep the plan
                failure = error
    return Written(paths, failure)
