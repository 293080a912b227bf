"""What is proven about a plan, in words."""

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
    if result.status == Status.INTERRUPTED:
        sentences.append(_("The search was interrupted; this is the best plan it had found."))
    if result.best_on_whole_months:
        sentences.append(_("This is the best of all plans made of whole months."))
    elif result.bound_whole_months_t is not None:
        most_t = rounded_up(max(result.bound_whole_months_t, result.catch_t), 1)
        sentences.append(_("No plan made of whole months catches more than {most:,.1f} t.", most=most_t))
    if result.bound_t is None:
        sentences.append(_("This run gives no upper bound, so it is not known how much more another plan could catch."))
    elif result.bound_margin is not None:
        sentences.append(
            _(
                "Any other plan could earn at most {gain:,.0f} more ({gap:.2%}): no margin can exceed {bound:,.0f}.",
                gain=rounded_up(result.bound_margin - result.value, 0),
                gap=rounded_up(result.gap or 0.0, 4),
                bound=rounded_up(result.bound_margin, 0),
            )
        )
    elif result.bound_t - result.catch_t <= TOLERANCE_T:
        sentences += [
            _("No plan can catch more."),
            _sea_days_to_save(result) if at_sea else _ground_days_to_save(result),
        ]
    else:
        sentences.append(
            _(
                "Any other plan could gain at most {gain:,.1f} t ({gap:.2%}): none can catch more than {bound:,.1f} t.",
                gain=rounded_up(result.bound_t - result.catch_t, 1),
                gap=max(rounded_up(result.gap or 0.0, 4), 0.0001),
                bound=rounded_up(result.bound_t, 1),
            )
        )
        if result.status == Status.TIME_LIMIT:
            sentences.append(_("A longer time limit may narrow this gap."))
    return " ".join(sentences)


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
