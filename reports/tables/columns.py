"""Defines the columns that many tables share, so that one thing has one name."""

from collections.abc import Sequence

from ...language import _
from ...model.approved import QuotaName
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
    """Return the columns that name a fishery. Where all is squid, the zone is enough."""
    return [zone(), species()] if case.other_fisheries else [zone()]


def fishery_cells(case: Case, name: str | None) -> Row:
    """Return what stands under the columns of ``fishery``. With no name, the cells are empty."""
    if not name:
        return (None, None) if case.other_fisheries else (None,)
    named = case.fisheries[name]
    return (named.zone, species_name(named.species)) if case.other_fisheries else (named.zone,)


def quota_name_cells(case: Case, quota: QuotaName) -> Row:
    """Return the same for a quota whose fishery the case may no longer have."""
    return (quota.zone, species_name(quota.species)) if case.other_fisheries else (quota.zone,)


def total(header: Sequence[Column], *totals: Value) -> Row:
    """Make a row of totals, with ``totals`` under the last columns of ``header``."""
    blanks = [None] * (len(header) - 1 - len(totals))
    return (_("Total"), *blanks, *totals)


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
