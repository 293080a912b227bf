"""The ``status`` command, which sets the year so far beside the approved plan."""

from ..data.writing.saving import check_workbook_name
from .arguments import CasePath, FirstDay, HtmlOut, JsonOut, Lang, ObjectiveAsked, PlanPath, Settings, WorkbookOut
from .files import check_outputs
from .opening import open_question
from .publishing import publish


def status(
    case_path: CasePath,
    plan_path: PlanPath = None,
    first_day: FirstDay = None,
    objective: ObjectiveAsked = None,
    output: WorkbookOut = None,
    json: JsonOut = None,
    html: HtmlOut = None,
    lang: Lang = None,
) -> None:
    from .. import reports, studies

    settings = Settings(objective=objective, output=output, json=json, html=html, lang=lang)
    case, plan, objective, inputs = open_question(
        case_path, plan_path, first_day, settings, needs_plan=True, solves=False
    )
    check_outputs([output, json, html], inputs)
    check_workbook_name(output)
    publish(reports.report(case, studies.status(case, plan, first_day, objective=objective)), settings)
