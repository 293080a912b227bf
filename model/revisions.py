"""Says how a plan that was made from a date differs from the revision before it."""

from collections.abc import Iterable
from typing import NamedTuple

from .plan import Activity, Entry, Plan, joined, within


class VesselChange(NamedTuple):
    """A vessel's stints, maintenance and repair from the new plan's first day on."""

    vessel: str
    before: tuple[Entry, ...]
    after: tuple[Entry, ...]


def main_orders(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    return tuple(
        entry for entry in entries if entry.in_stint or entry.activity in (Activity.MAINTENANCE, Activity.REPAIR)
    )


def changes_in(plan: Plan) -> tuple[VesselChange, ...]:
    """List the vessels that have other orders on any day from the plan's date on."""
    if plan.replaces is None or plan.frozen_before is None:
        return ()
    old_years = Plan(plan.replaces).by_vessel()
    changes = []
    for vessel, year in plan.by_vessel().items():
        before = joined(within(old_years.get(vessel, []), plan.frozen_before))
        after = joined(within(year, plan.frozen_before))
        if after != before:
            changes.append(VesselChange(vessel, main_orders(before), main_orders(after)))
    return tuple(changes)


def changed_vessels(plan: Plan) -> list[str]:
    """Name the vessels whose captains need new orders. That is all of them, if no earlier orders are known."""
    if plan.replaces is None:
        return list(plan.by_vessel())
    return [change.vessel for change in changes_in(plan)]
