"""What is proven about a plan, in words."""

from collections.abc import Iterator

from ..language import _, nmsg
from ..model.case import Case
from ..model.result import Result, Status
from ..model.rules.replay import TOLERANCE_T
from .words import rounded_up


def verdict(result: Result, case: Case | None = None) -> str:
    """How much any plan could still gain, claiming nothing that ``result`` does not prove.

    With flexible voyages the second goal is days at sea. Without ``case``, only a bound on them shows that.
    """
    at_sea = case.flexible_voyages if case else result.bound_sea_days is not None
    sentences = [_("Only plans that meet the floors as well count here.")] if result.proof_keeps_floors else []
    if result.plan.frozen_before and result.bound_t is not None:
        sentences.append(_("Only plans with the same days before {day} count here.", day=result.plan.frozen_before))
    if result.status == Status.OPTIMAL:
        return " ".join([_optimal(result, at_sea), *sentences])
    sentences += _how_it_ended(result)
    if result.bound is None:
        sentences.append(_("This run gives no upper bound, so it is not known how much more another plan could catch."))
    elif not result.for_profit and result.bound - result.catch_t <= TOLERANCE_T:
        days = _sea_days_to_save(result) if at_sea else _ground_days_to_save(result)
        sentences += [_("No plan can catch more."), days]
    elif result.bound_whole_months is not None:
        best = _("This is the best of all plans made of whole months.")
        sentences.append(
            best
            if result.best_on_whole_months
            else _at_most(result, result.bound_whole_months, _("Another plan of whole months"))
        )
        sentences.append(_at_most(result, result.bound, _("Planning to the day")))
    else:
        sentences.append(_at_most(result, result.bound, _("Any other plan")))
        if result.status == Status.TIME_LIMIT or (result.status == Status.GAP and result.options.stop_early):
            sentences.append(_("A longer time limit may narrow this gap."))
    return " ".join(sentences)


def _how_it_ended(result: Result) -> Iterator[str]:
    baseline = result.baseline
    if result.given:
        yield _("This plan was read or edited, and it keeps every rule.")
    elif result.status == Status.INTERRUPTED:
        yield _("The search was interrupted; this is the best plan it had found.")
    elif (
        result.status == Status.TIME_LIMIT
        and baseline
        and result.gap
        and abs(result.value - baseline.value) <= TOLERANCE_T
        and result.ground_days >= baseline.ground_days
        and result.replay.sea_days >= baseline.replay.sea_days
    ):
        yield _("The time ran out before anything better than the DP's plan was found.")
    if result.without_search:
        yield _("The search does not run on this computer, so the plan was made without it.")
    if result.was_compiling:
        yield _("The search was still being prepared, as it is once after an install. Run it again with no time limit.")


def _at_most(result: Result, bound: float, what: str) -> str:
    gain = max(0.0, bound - result.value)
    gap = max(rounded_up(gain / max(abs(bound), abs(result.value), 1e-9), 4), 0.0001 * (gain > TOLERANCE_T))
    if result.for_profit:
        return _(
            "{what} could earn at most {gain:,.0f} more ({gap:.2%}): no margin can exceed {bound:,.0f}.",
            what=what,
            gain=rounded_up(gain, 0),
            gap=gap,
            bound=rounded_up(bound, 0),
        )
    return _(
        "{what} could gain at most {gain:,.1f} t ({gap:.2%}), for a catch of {bound:,.1f} t.",
        what=what,
        gain=rounded_up(gain, 1),
        gap=gap,
        bound=rounded_up(max(bound, result.value), 1),
    )


def _optimal(result: Result, at_sea: bool) -> str:
    if at_sea and result.for_profit:
        return _("This plan is proven optimal: no plan earns more, and none earns this in fewer days at sea.")
    if at_sea:
        return _("This plan is proven optimal: no plan catches more, and none takes this catch in fewer days at sea.")
    if result.for_profit:
        return _("This plan is proven optimal: no plan earns more, and none earns this in fewer ground days.")
    return _("This plan is proven optimal: no plan catches more, and none takes this catch in fewer ground days.")


def _sea_days_to_save(result: Result) -> str:
    if result.bound_sea_days is None and result.replay.sea_days:
        return _("The same catch may be possible in fewer days at sea.")
    spare = result.replay.sea_days - (result.bound_sea_days or 0)
    if spare <= 0:
        return _("None takes this catch in fewer days at sea.")
    return str(nmsg("At most {n} day at sea could be saved.", "At most {n} days at sea could be saved.", spare))


def _ground_days_to_save(result: Result) -> str:
    if result.bound_days is None and result.ground_days:
        return _("The same catch may be possible in fewer ground days.")
    spare = result.ground_days - (result.bound_days or 0)
    if spare <= 0:
        return _("None takes this catch in fewer ground days.")
    return str(nmsg("At most {n} ground day could be saved.", "At most {n} ground days could be saved.", spare))
