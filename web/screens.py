"""Draws the workbench's screens in the language in force. The plan itself is drawn by the report's templates."""

from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from .. import data, reports
from ..language import _, current_language, local
from ..model import Absence, AbsenceKind, Case, Closure, TrawlplanError
from .asked import Asked
from .comparing import choices, side_by_side
from .desk import Mark, Step
from .jobs import Job
from .workbench import Workbench

TABS = "data", "calendar", "summary", "studies", "compare", "print"
STUDIES = "transfers", "fleet", "risk", "scenarios"


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals.update(_=_, examples=data.EXAMPLES, most_bytes=data.FILE_BYTES)
    environment.filters.update(local=local, rounded_up=reports.rounded_up)
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(f"{template}.html").render(language=current_language(), **values)


def _places(case: Case, *, whole_fisheries: bool) -> list[tuple[str, str]]:
    places = []
    for i, (name, fishery) in enumerate(case.fisheries.items()):
        if whole_fisheries and len(fishery.roads) > 1:
            places.append((str(i), _("{fishery}, all roads", fishery=reports.place_title(case, name, None))))
        places += [(f"{i}.{n}", reports.place_title(case, name, road)) for n, road in enumerate(fishery.places)]
    return places


def _mark_text(case: Case, mark: Mark) -> str:
    if isinstance(mark, Absence):
        what = _("{vessel} is ashore", vessel=mark.vessel)
        what = what if mark.kind == AbsenceKind.ASHORE else _("{vessel} is stopped at sea", vessel=mark.vessel)
    elif isinstance(mark, Closure):
        what = _("{place}: closed", place=reports.place_title(case, mark.fishery, mark.road))
    else:
        what = _(
            "{vessel} is pinned to {place}",
            vessel=mark.vessel,
            place=reports.place_title(case, mark.fishery, mark.road),
        )
    return f"{local(mark.start)} – {local(mark.end)} · {what}"


def _calendar(bench: Workbench, _asked: Asked) -> dict[str, Any]:
    desk, case, changes = bench.desk, bench.desk.case, bench.current("replan")
    events = [mark for mark in desk.marks if isinstance(mark, Absence | Closure)]
    is_just_replanned = changes and desk.step == Step.REPLANNED and desk.plan == changes.outcome.result.plan
    return {
        "drawings": Markup(reports.report(case, desk.result).chapters("calendar", "roads")) if desk.has_plan else "",
        "changes": Markup(reports.report(*changes).chapters()) if changes and is_just_replanned else "",
        "places": partial(_places, case),
        "marks": [_mark_text(case, mark) for mark in desk.marks],
        "replan_from": events[-1].start if events else (desk.plan and desk.plan.frozen_before) or "",
    }


def _summary(bench: Workbench, _asked: Asked) -> dict[str, Any]:
    document = reports.report(bench.desk.case, bench.desk.signed)
    return {"chapters": Markup(document.chapters("summary", "quotas", "reasons", "run"))}


def _studies(bench: Workbench, asked: Asked) -> dict[str, Any]:
    ready = [kind for kind in bench.studies if kind in STUDIES and bench.current(kind)]
    shown = asked.text("study") if asked.text("study") in ready else next(reversed(ready), None)
    return {
        "ready": ready,
        "shown": shown,
        "chapters": shown and Markup(reports.report(*bench.studies[shown]).chapters()),
    }


def _compare(bench: Workbench, asked: Asked) -> dict[str, Any]:
    plans = choices(bench)
    usual = "now", next((key for key in plans if key != "now"), "now")
    pair = [
        asked.text(side) if asked.text(side) in plans else own
        for side, own in zip(("one", "other"), usual, strict=True)
    ]
    try:
        chapters = Markup(side_by_side(*(plans[key] for key in pair)))
    except TrawlplanError as error:
        chapters = Markup('<p class="caution">{}</p>').format(error)
    return {"plans": plans, "pair": pair, "chapters": chapters}


def _print(bench: Workbench, _asked: Asked) -> dict[str, Any]:
    return {"result": bench.desk.signed}


def screen(bench: Workbench, asked: Asked, key: str) -> tuple[str, str]:
    """The tab that is shown, and the whole page under its head."""
    desk, tab = bench.desk, asked.text("tab")
    tab = "data" if desk.as_read is None else tab if tab in TABS else "calendar"
    parts = {"calendar": _calendar, "summary": _summary, "studies": _studies, "compare": _compare, "print": _print}
    try:
        values, obstacle = parts[tab](bench, asked) if tab in parts else {}, ""
    except TrawlplanError as error:
        values, obstacle = {}, str(error)
    return tab, render("screen", bench=bench, desk=desk, tab=tab, key=key, obstacle=obstacle, **values)


def progress(job: Job, seconds: float) -> str:
    """The best catch and the bound so far, in figures and against time."""
    trace = list(job.trace)
    now = trace[-1][1] if trace else None
    lines = []
    if now and now.bound_t is not None:
        low, high = min(own.catch_t for _s, own in trace), max(now.catch_t, *(own.bound_t or 0 for _s, own in trace))
        for values in ([own.bound_t or high for _s, own in trace], [own.catch_t for _s, own in trace]):
            heights = (36 - 32 * (value - low) / max(high - low, 1e-9) for value in values)
            steps = [
                f"H{240 * second / max(seconds, 1e-9):.1f}V{y:.1f}"
                for (second, _own), y in zip(trace, heights, strict=True)
            ]
            lines.append("M" + steps[0][1:].replace("V", " ") + "".join(steps[1:]) + "H240")
    gap = max(0.0, 1 - now.catch_t / now.bound_t) if now and now.bound_t else None
    return render("progress", job=job, now=now, gap=gap, seconds=seconds, lines=lines)
