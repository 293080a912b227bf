"""Columns that many tables share, so that one thing has one name."""

from collections.abc import Sequence

from ...language import _
from ...model.case import Case
from ..fisheries import species_name
from .table import COUNT, SHARE, TONNES, Column, Row, Value


def vessel() -> Column:
    return Column(_("Vessel"))


def enterprise() -> Column:
    return Column(_("Enterprise"), role="enterprise")


def zone() -> Column:
    return Column(_("Zone"), role="zone")


def species() -> Column:
    return Column(_("Species"), role="species")


def fishery(case: Case) -> list[Column]:
    """Where all is squid, the zone is enough."""
    return [zone(), species()] if case.other_fisheries else [zone()]


def fishery_cells(case: Case, name: str | None) -> Row:
    """What stands under the columns of ``fishery``."""
    own = case.fisheries[name] if name else None
    cells = (own.zone, species_name(own.species)) if own else (None, None)
    return cells if case.other_fisheries else cells[:1]


def total(heads: Sequence[Column], *last: Value) -> Row:
    """A row of totals, given those of the last columns."""
    return (_("Total"), *[None] * (len(heads) - 1 - len(last)), *last)


def quota() -> Column:
    return Column(_("Quota, t"), TONNES)


def catch(group: str = "") -> Column:
    return Column(_("Catch, t"), TONNES, group)


def ground_days(group: str = "") -> Column:
    return Column(_("Ground days"), COUNT, group)


def sea_days() -> Column:
    return Column(_("Days at sea"), COUNT)


def uptake(case: Case) -> Column:
    return Column(_("Uptake"), SHARE, gauge=(case.target_low, case.target_high))
