"""Draws a running job's best catch and bound, in figures and as a small chart against time."""

from typing import NamedTuple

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
    catch: str


def _chart(trace: list[TracePoint], elapsed_s: float) -> _Chart:
    catches_t = [point.progress.catch_t for point in trace]
    low_t = min(catches_t)
    high_t = max(catches_t[-1], *(point.progress.bound_t or 0 for point in trace))
    bounds_t = [point.progress.bound_t or high_t for point in trace]

    def staircase(values_t: list[float]) -> str:
        path = ""
        for point, value_t in zip(trace, values_t, strict=True):
            across = _WIDTH * point.second / max(elapsed_s, _TINY)
            down = _BOTTOM - _HEIGHT * (value_t - low_t) / max(high_t - low_t, _TINY)
            if path:
                path += f"H{across:.1f}V{down:.1f}"
            else:
                path = f"M{across:.1f} {down:.1f}"
        return f"{path}H{_WIDTH}"

    return _Chart(bound=staircase(bounds_t), catch=staircase(catches_t))


def draw_progress(job: Job, elapsed_s: float) -> str:
    trace = list(job.trace)  # the job's thread goes on adding to it
    latest = trace[-1].progress if trace else None
    chart = None
    gap = None
    if latest and latest.bound_t is not None:
        chart = _chart(trace, elapsed_s)
        if latest.bound_t:
            gap = max(0.0, 1 - latest.catch_t / latest.bound_t)
    return render("progress", job=job, latest=latest, gap=gap, elapsed_s=elapsed_s, chart=chart)
