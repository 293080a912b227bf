"""Says what a result means, in the planner's words and the language in force."""

import math

from ..language import Message, _, msg
from ..model.case import Case, RepairWhen
from ..model.result import Cause, Method, Result, Shortfall, Status
from .fisheries import fishery_title
from .money import money_text

CAUSE_LABELS: dict[Cause, Message] = {
    Cause.NO_VESSEL: msg("no vessel can fish there"),
    Cause.VESSEL_DAYS: msg("too few vessel-days"),
    Cause.ENDURANCE: msg("limited endurance"),
    Cause.SHORTEST_STINT: msg("the shortest stint is longer than a voyage allows"),
    Cause.VOYAGES: msg("too few voyages allowed in the year"),
    Cause.SEASON: msg("a short season"),
    Cause.REPAIR: msg("time under repair"),
    Cause.CROWDING: msg("crowded roads"),
    Cause.COST: msg("more days would not pay"),
    Cause.UNAVAILABLE: msg("vessels unavailable"),
    Cause.CLOSURES: msg("closures"),
    Cause.PAST: msg("the days gone by"),
    Cause.TARGET: msg("hauling stops at the upper target"),
    Cause.OTHER_ZONE: msg("vessels busy in other fisheries"),
    Cause.PINS: msg("pinned stays"),
    Cause.UNPROVEN: msg("not proven out of reach"),
}
REPAIR_LABELS: dict[RepairWhen, Message] = {
    RepairWhen.BEFORE: msg("before voyages"),
    RepairWhen.BETWEEN: msg("between voyages"),
    RepairWhen.AFTER: msg("after voyages"),
    RepairWhen.ANY: msg("at any time"),
}
STATUS_LABELS: dict[Status, Message] = {
    Status.OPTIMAL: msg("proven optimal"),
    Status.GAP: msg("finished, with a bound"),
    Status.TIME_LIMIT: msg("stopped at the time limit"),
    Status.INTERRUPTED: msg("interrupted"),
    Status.HEURISTIC: msg("finished, with no bound"),
}
_METHOD_LABELS = {
    Method.MILP: msg("MILP with local search"),
    Method.MILP_ONLY: msg("MILP only"),
    Method.DP: msg("DP"),
    Method.DP_EXACT: msg("Exact DP"),
}
_NEARLY_PROVEN_GAP = 0.001
SMALLEST_SHOWN_T = 0.05
"""Less than this would be written as 0.0 t."""


def capitalised(text: object) -> str:
    """Make the first letter a capital. Unlike ``str.capitalize``, this leaves an abbreviation whole."""
    text = str(text)
    return text[:1].upper() + text[1:]


def method_name(result: Result) -> str:
    if result.name:
        return result.name
    if result.given:
        return _("Edited by hand")
    return str(_METHOD_LABELS[result.options.method])


def plan_title(case: Case) -> str:
    if case.other_fisheries:
        title = _("Fishing plan for {year}", year=case.year)
    else:
        title = _("Squid fishery plan for {year}", year=case.year)
    return f"{title} · {case.name}" if case.name else title


def month_names() -> list[str]:
    """Return the months' short names, January first."""
    return _("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()


def percent(part: float) -> float | int:
    """Return a share in per cent, as the planner typed it: 95, or 97.5."""
    value = round(part * 100, 4)
    return int(value) if value == int(value) else value


def target_text(low: float, high: float) -> str:
    return _("target of {low} to {high} %", low=percent(low), high=percent(high))


def rounded_up(value: float, decimals: int) -> float:
    """Round an "at most" figure, which rounding must not make smaller."""
    scaled = round(value * 10**decimals, 6)  # floating-point noise must not add a whole step
    return math.ceil(scaled) / 10**decimals


def _causes_text(shortfall: Shortfall) -> str:
    """List the causes with their tonnes, largest first. The largest is named even if all are too small to show."""
    causes_t = shortfall.causes_t
    causes = sorted(causes_t, key=lambda cause: -causes_t[cause])
    shown = [cause for cause in causes if causes_t[cause] >= SMALLEST_SHOWN_T] or causes[:1]
    return "; ".join(
        _("{cause} ({tonnes:,.1f} t)", cause=CAUSE_LABELS[cause], tonnes=causes_t[cause]) for cause in shown
    )


def shortfall_lines(case: Case, result: Result) -> list[str]:
    """Write one sentence for each quota under target, the largest shortfall first."""
    lines = []
    for shortfall in sorted(result.shortfalls, key=lambda shortfall: -shortfall.missing_t):
        line = _(
            "{enterprise}, {zone}: {missing:,.1f} t short of {target} % of the quota",
            enterprise=shortfall.enterprise,
            zone=fishery_title(case, shortfall.fishery),
            missing=shortfall.missing_t,
            target=percent(case.target_high),
        )
        causes = _causes_text(shortfall)
        line = _("{shortfall}. Why: {causes}.", shortfall=line, causes=causes) if causes else f"{line}."
        lines.append(" ".join(filter(None, [line, unpaid_text(case, shortfall)])))
    return lines


def unpaid_text(case: Case, shortfall: Shortfall) -> str:
    """Say what it would cost to take tonnes that do not pay. The text is empty if that was not worked out."""
    if shortfall.unpaid is None:
        return ""
    return _(
        "Taking it does not pay: a plan that takes {tonnes:,.1f} t more in idle days earns {loss} less.",
        tonnes=shortfall.unpaid.catch_t,
        loss=money_text(case, shortfall.unpaid.loss),
    )


def further_advice(result: Result) -> str:
    """Say what to do for a better plan, or for the proof that there is none."""
    if result.constrained:
        return _("To find out, solve without the added constraints.")
    if result.given or result.options.method == Method.DP or result.bound is None:
        return _("To find out, solve with the default method.")
    if result.bound_whole_months is not None and (result.gap or 0.0) < _NEARLY_PROVEN_GAP:
        return _("To find out, plan to the day and not in whole months.")
    return _("To find out, solve again with a longer time limit.")


def unproven_advice(result: Result) -> str:
    """Say what a better plan might still take. The text is empty if every missing tonne has a cause."""
    shortfalls = (*result.shortfalls, *result.unmet_floors)
    unproven_t = [shortfall.causes_t.get(Cause.UNPROVEN, 0.0) for shortfall in shortfalls]
    if max(unproven_t, default=0.0) < SMALLEST_SHOWN_T:
        return ""
    sentences = [_("A better plan might still take the tonnes that are “{cause}”.", cause=CAUSE_LABELS[Cause.UNPROVEN])]
    if result.bound_t is not None and not result.for_profit and not result.unmet_floors:
        gain_t = rounded_up(max(0.0, result.bound_t - result.catch_t), 1)
        if gain_t + SMALLEST_SHOWN_T < sum(unproven_t):
            sentences.append(
                _("It cannot take them all: the quotas together can gain {gain:,.1f} t at most.", gain=gain_t)
            )
    sentences.append(further_advice(result))
    return " ".join(sentences)


def shortfall_remarks(result: Result) -> list[str]:
    """Return the advice that follows a list of shortfalls."""
    return [remark for remark in (_competition_remark(result), unproven_advice(result)) if remark]


def _competition_remark(result: Result) -> str:
    """Explain that quotas compete. The text is empty unless one is short because roads or vessels serve others."""
    lost_to_others_t = [
        shortfall.causes_t.get(cause, 0.0)
        for shortfall in result.shortfalls
        for cause in (Cause.CROWDING, Cause.OTHER_ZONE)
    ]
    if max(lost_to_others_t, default=0.0) < SMALLEST_SHOWN_T:
        return ""
    return _(
        "Tonnes lost to crowded roads or to other fisheries could be won only from another quota, if at all. "
        "To put a quota first, give it a floor on the Quotas sheet."
    )


def _cost_line(result: Result, cost: float, subject: str) -> str:
    """Say what a restriction has cost. Where that is within the plan's gap, it may be the search's doing."""
    amount = _("{cost:,.0f} of margin", cost=cost) if result.for_profit else _("{cost:,.1f} t", cost=cost)
    line = _("{what}: {amount}, against the best plan found without that.", what=subject, amount=amount)
    exceeds_gap = result.own_bound is not None and result.value + cost > result.own_bound
    if cost < SMALLEST_SHOWN_T or exceeds_gap:
        return line
    return line + " " + _("This is within the gap, so the true cost may be less.")


def road_change_line(case: Case, result: Result) -> str:
    """Say what the limit on road changes has cost. The text is empty unless a change had to gain something."""
    if result.road_change_cost is None:
        return ""
    subject = _("The cost of changing road only for {gain:,g} t or more", gain=case.road_change_gain_t)
    return _cost_line(result, result.road_change_cost, subject)


def floor_lines(case: Case, result: Result) -> list[str]:
    """Say what meeting the floors has cost, and which of them are not met and why."""
    if not any(case.floors.values()):
        return []
    lines = []
    if result.floor_cost is not None:
        lines.append(_cost_line(result, result.floor_cost, _("The cost of keeping the floors")))
    for unmet in result.unmet_floors:
        line = _(
            "{enterprise}, {zone}: {missing:,.1f} t short of its floor. Why: {causes}.",
            enterprise=unmet.enterprise,
            zone=fishery_title(case, unmet.fishery),
            missing=unmet.missing_t,
            causes=_causes_text(unmet),
        )
        lines.append(line)
    if not result.unmet_floors:
        lines.append(_("Every floor is met."))
    return lines
