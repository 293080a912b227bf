"""Warns of quotas that are overrun, fished after they are taken, or fished so little that they could be lost."""

from collections.abc import Callable, Sequence

from ..language import _, days_text, local
from ..model.case import FORFEIT_UPTAKE, Case
from ..model.rules.replay import TOLERANCE_T, QuotaUse, Replay
from ..model.stint_clash import stint_clash
from .fisheries import fishery_title
from .sections import Paragraph
from .words import percent

_MOST_QUOTAS_NAMED = 6


def quota_title(case: Case, use: QuotaUse) -> str:
    return f"{use.enterprise}, {fishery_title(case, use.fishery)}"


def _listed(case: Case, quotas: Sequence[QuotaUse], figure_of: Callable[[QuotaUse], object]) -> str:
    names = [f"{quota_title(case, use)} ({figure_of(use)})" for use in quotas[:_MOST_QUOTAS_NAMED]]
    if len(quotas) > _MOST_QUOTAS_NAMED:
        names.append(_("and {count} more", count=len(quotas) - _MOST_QUOTAS_NAMED))
    return "; ".join(names)


def as_cautions(*texts: object) -> list[Paragraph]:
    """Make a paragraph on the warning colour of each text that is not empty."""
    return [Paragraph(str(text), "caution") for text in texts if text]


# Each of these gives an empty text if there is nothing to warn of.


def overrun_warning(case: Case, replay: Replay) -> str:
    overrun = sorted((use for use in replay.quotas if use.over_t), key=lambda use: -use.over_t)
    if not overrun:
        return ""
    quotas = _listed(
        case, overrun, lambda use: _("{over:,.1f} t over {quota:,.1f} t", over=use.over_t, quota=use.quota_t)
    )
    return _("The reported catch is over quota: {quotas}.", quotas=quotas)


def spare_days_warning(case: Case, replay: Replay) -> str:
    def days_and_vessels(use: QuotaUse) -> str:
        vessels = ", ".join(dict.fromkeys(day.vessel for day in use.spare_days))
        days = days_text(len(use.spare_days))
        return _("{days} from {day}: {vessels}", days=days, day=use.spare_days[0].day, vessels=vessels)

    wasteful = [use for use in replay.quotas if use.spare_days]
    if not wasteful:
        return ""
    return _(
        "These spare days are planned after their quota is taken, and nothing may be hauled on them: {quotas}.",
        quotas=_listed(case, wasteful, days_and_vessels),
    )


def stint_warnings(case: Case) -> list[str]:
    """Name the vessels whose shortest stint keeps them from fishing, with the figures that clash."""
    clashes = [stint_clash(case, vessel) for vessel in case.vessels]
    return [str(clash.message) for clash in clashes if clash]


def forfeit_warning(case: Case, replay: Replay) -> str:
    at_risk = [use for use in replay.quotas if use.catch_t < FORFEIT_UPTAKE * use.quota_t - TOLERANCE_T]
    if not at_risk:
        return ""
    return _(
        "A quota that is fished under {least} % two years running can be lost. Under it in this plan: {quotas}.",
        least=percent(FORFEIT_UPTAKE),
        quotas=_listed(case, at_risk, lambda use: local(use.uptake, ".1%")),
    )
