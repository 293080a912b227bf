"""Opening a command's case, and deciding where its results go."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from ..data.reading.case import load_case
from ..data.reading.plan import SavedPlan, load_plan
from ..data.writing.saving import check_output, free_name
from ..language import Language, _, msg, set_language
from ..model.case import Case
from ..model.errors import UsageError
from .arguments import Settings
from .terminal import say, warn

Writer = tuple[Path | None, Callable[[Path], Path]]
"""Where a file is wanted, if at all, and what writes it."""


def open_case(path: Path, lang: Language | None) -> Case:
    """Read the case, take up its language, and show what is odd about it."""
    from ..solvers.explain.warnings import warnings_for

    loaded = load_case(path)
    set_language(lang or loaded.case.language)
    for warning in (*loaded.warnings, *warnings_for(loaded.case)):
        warn(warning)
    return loaded.case


def open_plan(path: Path, case: Case) -> SavedPlan:
    saved = load_plan(path, case)
    for warning in saved.warnings:
        warn(warning)
    return saved


def open_to_plan(path: Path, settings: Settings) -> Case:
    from ..solvers.solve import start_workers

    start_workers(settings.options())
    return open_case(path, settings.lang)


def default_name(name: str | Path, kind: str) -> Path:
    """An earlier result may have been edited since, so it is never replaced unasked."""
    path = Path(f"{name}-{kind}.xlsx")
    return free_name(path) if os.path.lexists(path) else path


def check_outputs(outputs: Iterable[Path | None], inputs: list[Path]) -> None:
    seen: set[str] = set()
    for path in filter(None, outputs):
        check_output(path, inputs)
        if (real := os.path.realpath(path).casefold()) in seen:
            raise UsageError(msg("{path} is named for two results. Give each its own name.", path=path))
        seen.add(real)


def write_all(*writers: Writer) -> Callable[[], None]:
    """Write each wanted file before anything is shown. Returns what tells the user about them, to be called last."""
    from ..solvers.runtime.clock import on_ctrl_c

    written, failure = [], None
    with on_ctrl_c(lambda: None):  # a second Ctrl-C must not cost the plan that the first one kept
        for path, write in writers:
            try:
                written += [(path, write(path))] if path else []
            except UsageError as error:  # the other files may still keep the plan
                failure = error

    def tell() -> None:
        for asked, actual in written:
            if actual != asked:
                warn(
                    _("{asked} is open in another program, so the result went to {actual}.", asked=asked, actual=actual)
                )
            say(_("Written: {path}", path=actual))
        if failure:
            raise failure

    return tell
