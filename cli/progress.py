"""The line that shows the best catch or margin, the bound and the time left."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.live import Live
from rich.text import Text

from ..language import _
from .terminal import console, note

if TYPE_CHECKING:
    from ..solvers import Progress

_LOG_EVERY_S = 5.0
_LONGEST_COUNTDOWN_S = 36_000


def _line(progress: "Progress") -> str:
    figures = {"catch": progress.catch_t, "days": progress.ground_days}
    if progress.margin is None:
        parts = [_("Best {catch:,.1f} t in {days:,d} ground days", **figures)]
    else:
        parts = [
            _("Best margin {margin:,.0f} ({catch:,.1f} t in {days:,d} ground days)", margin=progress.margin, **figures)
        ]
    if progress.bound_margin is not None:
        parts.append(_("bound {bound:,.0f}", bound=max(progress.bound_margin, progress.value)))
    if progress.bound_t is not None:
        parts.append(_("bound {bound:,.1f} t", bound=max(progress.bound_t, progress.catch_t)))
    if progress.seconds_left < _LONGEST_COUNTDOWN_S:
        parts.append(_("{seconds:.0f} s left", seconds=progress.seconds_left))
    if progress.compiling:
        parts.append(_("preparing the search, which is slow only the first time"))
    return ", ".join(parts)


@contextmanager
def progress_display() -> Iterator[Callable[["Progress"], None]]:
    """Yield a callback that shows progress: as one live line on a terminal, or every few seconds in a log."""
    stderr = console(stderr=True)
    if stderr.is_terminal:
        hint = _("Ctrl-C stops and keeps the best plan.")
        with Live(Text(hint), console=stderr, transient=True, refresh_per_second=4, redirect_stdout=False) as live:
            yield lambda progress: live.update(Text(f"{_line(progress)}\n{hint}"))
        return
    next_line_at = 0.0

    def log(progress: "Progress") -> None:
        nonlocal next_line_at
        if time.monotonic() >= next_line_at:
            next_line_at = time.monotonic() + _LOG_EVERY_S
            note(_line(progress))

    yield log
