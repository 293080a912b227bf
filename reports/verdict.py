"""Says in words what is proven about a plan."""

from ..language import _, nmsg
from ..model.case import Case
from ..model.result import Result, Status
from ..model.rules.replay import TOLERANCE_T
from .words import rounded_up

_SMALLEST_SHOWN_GAP = 0.0001


def verdict(result: Result, case: Case | None = None) -> str:
    """Say how much any plan could still gain, and claim nothing that ``result`` does not prove.

    With flexible voyages the second goal is days at sea. Without ``case``, only a bound on them shows that.
    """
    counts_sea_days = case.flexible_voyages if case else result.bound_sea_days is not None
    if result.status == Status.OPTIMAL:
        sentences = [_optimal(result, counts_sea_days), *_scope_of_proof(result)]
    else:
        sentences = [*_scope_of_proof(result), *_how_it_ended(result), *_room_to_improve(result, counts_sea_days)]
    return " ".join(sentences)


def _scope_of_proof(result: Result) -> list[str]:
    sentences = []
    if result.proof_keeps_floors:
        sentences.append(_("Only plans that meet the floors as well count here."))
    if result.constrained:
        sentences.append(_("This plan keeps the added constraints."))
    if result.plan.frozen_before and result.bound_t is not None:
        sentences.append(_("Only plans with the same days before {day} count here.", day=result.plan.frozen_before))
    return sentences


def _how_it_ended(result: Result) -> list[str]:
    sentences = []
    if result.given:
        sentences.append(_("This plan was read or edited, and it keeps every rule."))
    elif result.status == Status.INTERRUPTED:
        sentences.append(_("The search was interrupted; this is the best plan it had found."))
    elif result.status == Status.TIME_LIMIT and _no_better_than_baseline(result) and result.gap:
        sentences.append(_("The time ran out before anything better than the DP's plan was found."))
    if result.without_search:
        sentences.append(_("The search does not run on this computer, so the plan was made without it."))
    if result.was_compiling:
        sentences.append(
            _("The search was still being prepared, as it is once after an install. Run it again with no time limit.")
        )
    return sentences


def _no_better_than_baseline(result: Result) -> bool:
    baseline = result.best_baseline
    return (
        baseline is not None
        and abs(result.value - baseline.value) <= TOLERANCE_T
        and result.ground_days >= baseline.ground_days
        and result.replay.sea_days >= baseline.replay.sea_days
    )


def _room_to_improve(result: Result, counts_sea_days: bool) -> list[str]:
    """Say what the bounds leave open, for a plan that is not proven optimal."""
    if result.bound is None and result.for_profit:
        return [_("This run gives no upper bound, so it is not known how much more another plan could earn.")]
    if result.bound is None:
        return [_("This run gives no upper bound, so it is not known how much more another plan could catch.")]
    if not result.for_profit and result.bound - result.catch_t <= TOLERANCE_T:
        days_to_save = _sea_days_to_save(result) if counts_sea_days else _ground_days_to_save(result)
        return [_("No plan can catch more."), days_to_save]
    if result.bound_whole_months is not None:
        return _room_on_whole_months(result, result.bound_whole_months, result.bound)
    sentences = [_gain_at_most(result, result.bound, _("Any other plan"))]
    stopped_early = result.status == Status.GAP and result.options.stop_early
    if result.constrained:
        sentences.append(_("This bound takes no account of the constraints."))
    elif result.status == Status.TIME_LIMIT or stopped_early:
        sentences.append(_("A longer time limit may narrow this gap."))
    return sentences


def _room_on_whole_months(result: Result, bound_on_whole_months: float, bound: float) -> list[str]:
    """The first bound takes a user's constraints into account, and the second does not."""
    if result.constrained:
        the_best = _("It is the best of all plans of whole months that do.")
        another = _("Another plan of whole months that does")
        any_plan = _("Planning to the day and without them")
    else:
        the_best = _("This is the best of all plans made of whole months.")
        another = _("Another plan of whole months")
        any_plan = _("Planning to the day")
    whole_months = the_best if result.best_on_whole_months else _gain_at_most(result, bound_on_whole_months, another)
    return [whole_months, _gain_at_most(result, bound, any_plan)]


def _gain_at_most(result: Result, bound: float, subject: str) -> str:
    """Say how much ``subject``, such as "Any other plan", could gain under that bound."""
    gain = max(0.0, bound - result.value)
    gap = rounded_up(gain / max(abs(bound), abs(result.value), 1e-9), 4)
    if gain > TOLERANCE_T:  # a real gain must not be shown as 0.00 %
        gap = max(gap, _SMALLEST_SHOWN_GAP)
    if result.for_profit:
        return _(
            "{what} could earn at most {gain:,.0f} more ({gap:.2%}): no margin can exceed {bound:,.0f}.",
            what=subject,
            gain=rounded_up(gain, 0),
            gap=gap,
            bound=rounded_up(bound, 0),
        )
    return _(
        "{what} could gain at most {gain:,.1f} t ({gap:.2%}), for a catch of {bound:,.1f} t.",
        what=subject,
        gain=rounded_up(gain, 1),
        gap=gap,
        bound=rounded_up(max(bound, result.value), 1),
    )


def _optimal(result: Result, counts_sea_days: bool) -> str:
    if counts_sea_days and result.for_profit:
        return _("This plan is proven optimal: no plan earns more, and none earns this in fewer days at sea.")
    if counts_sea_days:
        return _("This plan is proven optimal: no plan catches more, and none takes this catch in fewer days at sea.")
    if result.for_profit:
        return _("This plan is proven optimal: no plan earns more, and none earns this in fewer ground days.")
    return _("This plan is proven optimal: no plan catches more, and none takes this catch in fewer ground days.")


def _sea_days_to_save(result: Result) -> str:
    if result.bound_sea_days is None and result.replay.sea_days:
        return _("The same catch may be possible in fewer days at sea.")
    spare_days = result.replay.sea_days - (result.bound_sea_days or 0)
    if spare_days <= 0:
        return _("None takes this catch in fewer days at sea.")
    return str(nmsg("At most {n} day at sea could be saved.", "At most {n} days at sea could be saved.", spare_days))


def _ground_days_to_save(result: Result) -> str:
    if result.bound_days is None and result.ground_days:
        return _("The same catch may be possible in fewer ground days.")
    spare_days = result.ground_days - (result.bound_days or 0)
    if spare_days <= 0:
        return _("None takes this catch in fewer ground days.")
    return str(nmsg("At most {n} ground day could be saved.", "At most {n} ground days could be saved.", spare_days))
