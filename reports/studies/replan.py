"""Reports a re-plan: what it changes, and what it has assumed about the past."""

from ...language import _
from ...model.case import Case
from ...model.studies import Replanning
from ..assumed import assumed_sections
from ..document import Document
from ..json_report import changes_json, rounded
from ..money import money_text
from ..revision import changes_section
from ..words import SMALLEST_SHOWN_T


def replanning_document(case: Case, study: Replanning) -> Document:
    result = study.result
    sections = [
        changes_section(case, result.plan, study.changes, _forgone(case, study)),
        *assumed_sections(case, result.history),
    ]
    content = {"catch_if_all_change_t": rounded(study.freely_t)}
    if case.has_prices:
        content["margin_if_all_change"] = rounded(study.freely_margin)
    return Document(case, result, study=sections, study_json=content | changes_json(study.changes))


def _forgone(case: Case, study: Replanning) -> str:
    """Say what the plan gives up for changing few vessels, if anything."""
    more_t = study.freely_t - study.result.catch_t
    if study.result.for_profit:
        more = study.freely_margin - study.result.replay.margin
        if more < 1:
            return ""
        return _(
            "Changing more vessels was found to add only {more} of margin ({more_t:+,.1f} t).",
            more=money_text(case, more),
            more_t=more_t,
        )
    if more_t < SMALLEST_SHOWN_T:
        return ""
    return _("Changing more vessels was found to add only {more:,.1f} t.", more=more_t)
