"""Columns that many tables share, so that one thing has one name."""

from ...language import _
from ...model.case import Case
from .table import COUNT, SHARE, TONNES, Column


def vessel() -> Column:
    return Column(_("Vessel"))


def enterprise() -> Column:
    return Column(_("Enterprise"), role="enterprise")


def zone() -> Column:
    return Column(_("Zone"), role="zone")


def quota() -> Column:
    return Column(_("Quota, t"), TONNES)


def catch(group: str = "") -> Column:
    return Column(_("Catch, t"), TONNES, group)


def ground_days(group: str = "") -> Column:
    return Column(_("Ground days"), COUNT, group)


def uptake(case: Case) -> Column:
    return Column(_("Uptake"), SHARE, gauge=(case.target_low, case.target_high))
