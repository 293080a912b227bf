"""Draws the workbench's screens in the language in force. The plan itself is drawn by the report's templates."""

from collections.abc import Callable
from datetime import date
from typing import Any

from markupsafe import Markup

from .. import reports, studies
from ..language import _, local
from ..model import Absence, AbsenceKind, Case, Closure, TrawlplanError, changed_vessels, today_for
from .comparing import choices, side_by_side
from .desk import Desk, Mark, Step
from .form import Form
from .rendering import render
from .workbench import Workbench

STUDIES = "transfers", "fleet", "risk", "scenarios"
Values = dict[str, Any]
"""What a tab's template needs, beyond what every screen is given."""


def _place_options(case: Case, *, whole_fisheries: bool) -> list[tuple[str, str]]:
    """List the value and the text of each place for a drop-down list, numbered as ``Form.place`` reads them."""
    options = []
    for fishery_number, (name, fishery) in enumerate(case.fisheries.items()):
        if whole_fisheries and len(fishery.roads) > 1:
            title = _("{fishery}, all roads", fishery=reports.place_title(case, name, None))
            options.append((str(fishery_number), title))
        for road_number, road in enumerate(fishery.places):
            options.append((f"{fishery_number}.{road_number}", reports.place_title(case, name, road)))
    return options


def _what_is_marked(case: Case, mark: Mark) -> str:
    if isinstance(mark, Absence):
        if mark.kind == AbsenceKind.ASHORE:
            return _("{vessel} is ashore", vessel=mark.vessel)
        return _("{vessel} is stopped at sea", vessel=mark.vessel)
    place = reports.place_title(case, mark.fishery, mark.road)
    if isinstance(mark, Closure):
        return _("{place}: closed", place=place)
    return _("{vessel} is pinned to {place}", vessel=mark.vessel, place=place)


def _suggested_replan_day(desk: Desk) -> date | None:
    """Suggest the day of the main button, or else the first day of the closure marked last."""
    closures = [mark for mark in desk.marks if isinstance(mark, Closure)]
    return desk.replan_day or (closures[-1].start if closures else None)


def status_document(desk: Desk) -> reports.Document:
    return reports.report(desk.case, studies.status(desk.case, desk.require_plan(), objective=desk.objective))


def _replan_changes(bench: Workbench) -> str:
    """Draw what a re-plan has changed, as long as it is the last step."""
    desk = bench.desk
    study = bench.current_study("replan")
    if study and desk.step == Step.REPLANNED and desk.plan == study.outcome.result.plan:
        return study.document().chapters("changes")
    return ""


def _data_values(_bench: Workbench, _form: Form) -> Values:
    return {}


def _calendar_values(bench: Workbench, _form: Form) -> Values:
    desk = bench.desk
    case = desk.case
    drawings = reports.report(case, desk.result).chapters("calendar", "roads") if desk.has_plan else ""
    return {
        "drawings": Markup(drawings),
        "changes": Markup(_replan_changes(bench)),
        "roads": _place_options(case, whole_fisheries=False),
        "roads_and_fisheries": _place_options(case, whole_fisheries=True),
        "marks": [f"{local(mark.start)} – {local(mark.end)} · {_what_is_marked(case, mark)}" for mark in desk.marks],
        "replan_from": _suggested_replan_day(desk) or "",
    }


def _summary_values(bench: Workbench, _form: Form) -> Values:
    document = reports.report(bench.desk.case, bench.desk.result_for_report)
    return {
        "chapters": Markup(
            document.chapters("summary", "changes", "assumed", "approved", "quotas", "reasons", "money", "run")
        )
    }


def _season_values(bench: Workbench, _form: Form) -> Values:
    document = status_document(bench.desk)
    return {"title": document.study[0].title, "chapters": Markup(document.chapters())}


def _studies_values(bench: Workbench, form: Form) -> Values:
    """Show the study that the form names, or else the newest."""
    ready = [kind for kind in bench.studies if kind in STUDIES and bench.current_study(kind)]
    desk = bench.desk
    values = {"ready": ready, "today": today_for(desk.case, desk.plan) if desk.plan else None}
    if not ready:
        return values | {"shown": None}
    shown = form.text("study") if form.text("study") in ready else ready[-1]
    return values | {"shown": shown, "chapters": Markup(bench.studies[shown].document().chapters())}


def _compare_values(bench: Workbench, form: Form) -> Values:
    """Compare the plans that the form names, or else the plan in hand and the next in the list."""
    plans = choices(bench)
    next_in_list = next((key for key in plans if key != "now"), "now")
    one = form.text("one") if form.text("one") in plans else "now"
    other = form.text("other") if form.text("other") in plans else next_in_list
    try:
        chapters = Markup(side_by_side(plans[one], plans[other]))
    except TrawlplanError as error:
        chapters = Markup('<p class="caution">{}</p>').format(error)
    return {"plans": plans, "one": one, "other": other, "chapters": chapters}


def _print_values(bench: Workbench, _form: Form) -> Values:
    """A plan that cannot be printed is refused here, with the reason."""
    plan = bench.desk.result_for_report.plan
    return {"plan": plan, "changed": changed_vessels(plan)}


_TABS: dict[str, Callable[[Workbench, Form], Values]] = {
    "data": _data_values,
    "calendar": _calendar_values,
    "summary": _summary_values,
    "season": _season_values,
    "studies": _studies_values,
    "compare": _compare_values,
    "print": _print_values,
}


def _tab_to_show(desk: Desk, form: Form) -> str:
    if desk.case_as_read is None:
        return "data"
    return form.text("tab") if form.text("tab") in _TABS else "calendar"


def draw_screen(bench: Workbench, form: Form, key: str) -> tuple[str, str]:
    """Return the tab that is shown, and the HTML of the page's body. A tab that cannot be drawn says why."""
    desk = bench.desk
    tab = _tab_to_show(desk, form)
    values: Values = {}
    obstacle = ""
    try:
        values = _TABS[tab](bench, form)
    except TrawlplanError as error:
        obstacle = str(error)
    return tab, render("screen", bench=bench, desk=desk, tab=tab, key=key, obstacle=obstacle, **values)
