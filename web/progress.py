"""Draws a running job's best catch or margin and its bound, in figures and as a small chart against time."""

from typing import NamedTuple

from ..model import Case
from .jobs import Job, TracePoint
from .rendering import render

# The chart is 240 by 40, as progress.html says, with a margin above and below.
_WIDTH = 240
_BOTTOM = 36
_HEIGHT = 32
_TINY = 1e-9


class _Chart(NamedTuple):
    """The chart's two lines, as SVG paths."""

    bound: str
    best: str


def _chart(trace: list[TracePoint], elapsed_s: float) -> _Chart:
    bests = [point.progress.value for point in trace]
    low = min(bests)
    high = max(bests[-1], *(point.progress.bound or 0 for point in trace))
    bounds = [point.progress.bound or high for point in trace]

    def staircase(values: list[float]) -> str:
        path = ""
        for point, value in zip(trace, values, strict=True):
            across = _WIDTH * point.second / max(elapsed_s, _TINY)
            down = _BOTTOM - _HEIGHT * (value - low) / max(high - low, _TINY)
            if path:
                path += f"H{across:.1f}V{down:.1f}"
            else:
                path = f"M{across:.1f} {down:.1f}"
        return f"{path}H{_WIDTH}"

    return _Chart(bound=staircase(bounds), best=staircase(bests))


def draw_progress(job: Job, case: Case, elapsed_s: float) -> str:
    trace = list(job.trace)  # the job's thread goes on adding to it
    latest = trace[-1].progress if trace else None
    chart = None
    gap = None
    if latest and latest.bound is not None:
        chart = _chart(trace, elapsed_s)
        if latest.bound:
            gap = max(0.0, (latest.bound - latest.value) / max(abs(latest.bound), abs(latest.value)))
    return render("progress", job=job, case=case, latest=latest, gap=gap, elapsed_s=elapsed_s, chart=chart)
