"""What a result means, in the planner's words and the language in force."""

import math

from ..language import Message, _, local, msg
from ..model.case import FORFEIT_UPTAKE, Case, RepairWhen
from ..model.result import Cause, Method, Result, Shortfall, Status
from ..model.rules.replay import TOLERANCE_T, Replay
from .fisheries import fishery_title

CAUSE_LABELS: dict[Cause, Message] = {
    Cause.NO_VESSEL: msg("no vessel can fish there"),
    Cause.VESSEL_DAYS: msg("too few vessel-days"),
    Cause.ENDURANCE: msg("limited endurance"),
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
_METHOD_LABELS = {Method.MILP: msg("MILP"), Method.DP: msg("DP"), Method.DP_EXACT: msg("Exact DP")}
_MOST_NAMED = 6
_NEARLY_PROVEN = 0.001
SMALLEST_SHOWN_T = 0.05
"""Less than this would be written as 0.0 t."""


def capitalised(text: object) -> str:
    """Unlike ``str.capitalize``, leaves an abbreviation whole."""
    text = str(text)
    return text[:1].upper() + text[1:]


def method_name(result: Result) -> str:
    return result.name or (_("Edited by hand") if result.given else str(_METHOD_LABELS[result.options.method]))


def plan_title(case: Case) -> str:
    title = _("Squid fishery plan for {year}", year=case.year)
    if case.other_fisheries:
        title = _("Fishing plan for {year}", year=case.year)
    return f"{title} · {case.name}" if case.name else title


def month_names() -> list[str]:
    """Short names, January first."""
    return _("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()


def money_scale(case: Case, amount: float) -> tuple[int, str]:
    """What to divide such amounts by, and what they are then in."""
    currency = " ".join(case.currency.split())[:20] or _("units of money")
    return (1_000_000, _("million {currency}", currency=currency)) if abs(amount) >= 1e7 else (1, currency)


def margin_name(case: Case) -> str:
    return _("Margin, {unit}", unit=money_scale(case, 0)[1]) if case.currency else _("Margin")


def percent(part: float) -> float | int:
    """A target as the planner typed it: 95, or 97.5."""
    value = round(part * 100, 4)
    return int(value) if value == int(value) else value


def target_text(low: float, high: float) -> str:
    return _("target of {low} to {high} %", low=percent(low), high=percent(high))


def rounded_up(value: float, decimals: int) -> float:
    """For "at most" figures, which rounding must not make smaller."""
    return math.ceil(round(value * 10**decimals, 6)) / 10**decimals


def causes_text(shortfall: Shortfall) -> str:
    """The causes with their tonnes, largest first."""
    causes = sorted(shortfall.causes_t.items(), key=lambda item: -item[1])
    shown = [item for item in causes if item[1] >= SMALLEST_SHOWN_T] or causes[:1]
    return "; ".join(_("{cause} ({tonnes:,.1f} t)", cause=CAUSE_LABELS[cause], tonnes=t) for cause, t in shown)


def shortfall_lines(case: Case, result: Result) -> list[str]:
    """One sentence for each quota under target, the largest shortfall first."""
    lines = []
    for shortfall in sorted(result.shortfalls, key=lambda shortfall: -shortfall.missing_t):
        line = _(
            "{enterprise}, {zone}: {missing:,.1f} t short of {target} % of the quota",
            enterprise=shortfall.enterprise,
            zone=fishery_title(case, shortfall.fishery),
            missing=shortfall.missing_t,
            target=percent(case.target_high),
        )
        causes = causes_text(shortfall)
        lines.append(_("{shortfall}. Why: {causes}.", shortfall=line, causes=causes) if causes else f"{line}.")
    return lines


def further_advice(result: Result) -> str:
    """What to do for a better plan, or for the proof that there is none."""
    if result.given or result.options.method == Method.DP:
        return _("To find out, solve with the default method.")
    if result.bound_whole_months is not None and (result.gap or 0.0) < _NEARLY_PROVEN:
        return _("To find out, plan to the day and not in whole months.")
    return _("To find out, solve again with a longer time limit.")


def unproven_advice(result: Result) -> str:
    """Empty if every missing tonne has a cause."""
    unproven_t = [s.causes_t.get(Cause.UNPROVEN, 0.0) for s in (*result.shortfalls, *result.unmet_floors)]
    if max(unproven_t, default=0.0) < SMALLEST_SHOWN_T:
        return ""
    sentences = [_("A better plan might still take the tonnes that are “{cause}”.", cause=CAUSE_LABELS[Cause.UNPROVEN])]
    gain_t = math.inf if result.bound_t is None else rounded_up(max(0.0, result.bound_t - result.catch_t), 1)
    if gain_t + SMALLEST_SHOWN_T < sum(unproven_t) and not (result.for_profit or result.unmet_floors):
        sentences.append(_("It cannot take them all: the quotas together can gain {gain:,.1f} t at most.", gain=gain_t))
    return " ".join([*sentences, further_advice(result)])


def shortfall_remarks(result: Result) -> list[str]:
    return list(filter(None, [_rivalry_remark(result), unproven_advice(result)]))


def _rivalry_remark(result: Result) -> str:
    """Empty unless some quota is short because the roads or the vessels serve others."""
    rivals = Cause.CROWDING, Cause.OTHER_ZONE
    if all(s.causes_t.get(cause, 0.0) < SMALLEST_SHOWN_T for s in result.shortfalls for cause in rivals):
        return ""
    return _(
        "Tonnes lost to crowded roads or to other fisheries could be won only from another quota, if at all. "
        "To put a quota first, give it a floor on the Quotas sheet."
    )


def _cost_line(result: Result, cost: float, what: str) -> str:
    """Where the cost is within the plan's own gap, it may be the search's doing."""
    amount = _("{cost:,.0f} of margin", cost=cost) if result.for_profit else _("{cost:,.1f} t", cost=cost)
    line = _("{what}: {amount}, against the best plan found without that.", what=what, amount=amount)
    is_proven = cost < SMALLEST_SHOWN_T or (result.own_bound is not None and result.value + cost > result.own_bound)
    return line if is_proven else " ".join([line, _("This is within the gap, so the true cost may be less.")])


def road_change_line(case: Case, result: Result) -> str:
    """Empty unless a road change had to gain something."""
    if result.road_change_cost is None:
        return ""
    what = _("The cost of changing road only for {gain:,g} t or more", gain=case.road_change_gain_t)
    return _cost_line(result, result.road_change_cost, what)


def floor_lines(case: Case, result: Result) -> list[str]:
    """Which floors are not met and why, and what meeting the others has cost."""
    if not any(case.floors.values()):
        return []
    lines = [
        _(
            "{enterprise}, {zone}: {missing:,.1f} t short of its floor. Why: {causes}.",
            enterprise=unmet.enterprise,
            zone=fishery_title(case, unmet.fishery),
            missing=unmet.missing_t,
            causes=causes_text(unmet),
        )
        for unmet in result.unmet_floors
    ] or [_("Every floor is met.")]
    cost = (
        []
        if result.floor_cost is None
        else [_cost_line(result, result.floor_cost, _("The cost of keeping the floors"))]
    )
    return [*cost, *lines]


def forfeit_warning(case: Case, replay: Replay) -> str:
    """Empty if no quota is at risk."""
    low = [use for use in replay.quotas if use.catch_t < FORFEIT_UPTAKE * use.quota_t - TOLERANCE_T]
    names = [
        f"{use.enterprise}, {fishery_title(case, use.fishery)} ({local(use.uptake, '.1%')})"
        for use in low[:_MOST_NAMED]
    ]
    if len(low) > _MOST_NAMED:
        names.append(_("and {count} more", count=len(low) - _MOST_NAMED))
    text = _(
        "A quota that is fished under {least} % two years running can be lost. Under it in this plan: {quotas}.",
        least=percent(FORFEIT_UPTAKE),
        quotas="; ".join(names),
    )
    return text if low else ""
