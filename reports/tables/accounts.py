"""Tabulates the revenue, the cost and the margin, by vessel and by month."""

import calendar
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from math import fsum
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.rules.hauls import GroundDay
from ...model.rules.replay import Replay
from ..money import in_currency
from ..sums import Key, Sums, plan_sums, sums_by
from ..words import month_names
from . import columns
from .table import COUNT, Column, Row, Table


class Account(NamedTuple):
    revenue: float
    cost: float

    @property
    def margin(self) -> float:
        return self.revenue - self.cost


def _revenue_by(case: Case, replay: Replay, key_of: Callable[[GroundDay], Key]) -> dict[Key, float]:
    earnings = defaultdict(list)
    for day in replay.catches:
        earnings[key_of(day)].append(day.catch_t * (case.fisheries[day.fishery].price or 0.0))
    return {key: fsum(amounts) for key, amounts in earnings.items()}


def vessel_accounts(case: Case, replay: Replay) -> dict[str, Account]:
    revenue = _revenue_by(case, replay, lambda day: day.vessel)
    return {vessel: Account(revenue.get(vessel, 0.0), year.cost_within()) for vessel, year in replay.years.items()}


def month_accounts(case: Case, replay: Replay) -> dict[int, Account]:
    revenue = _revenue_by(case, replay, lambda day: day.day.month)
    accounts = {}
    for month in range(1, 13):
        _weekday, days = calendar.monthrange(case.year, month)
        cost = replay.cost_within(date(case.year, month, 1), date(case.year, month, days))
        accounts[month] = Account(revenue.get(month, 0.0), cost)
    return accounts


def _table(title: str, case: Case, replay: Replay, first_column: Column, rows: list[Row], note: str) -> Table:
    money = [Column(in_currency(case, name), COUNT) for name in (_("Revenue"), _("Cost"), _("Margin"))]
    header = [first_column, *money, columns.catch(), columns.ground_days()]
    total = columns.total(header, *_cells(Account(replay.revenue, replay.cost), plan_sums(replay)))
    return Table(title, header, rows, total, note)


def _cells(account: Account, sums: Sums) -> Row:
    return account.revenue, account.cost, account.margin, sums.catch_t, sums.ground_days


def account_tables(case: Case, replay: Replay) -> list[Table]:
    by_vessel = sums_by(replay.catches, lambda day: day.vessel)
    vessel_rows: list[Row] = [
        (vessel, *_cells(account, by_vessel[vessel])) for vessel, account in vessel_accounts(case, replay).items()
    ]
    by_month = sums_by(replay.catches, lambda day: day.day.month)
    month_rows: list[Row] = [
        (month_names()[month - 1], *_cells(account, by_month[month]))
        for month, account in month_accounts(case, replay).items()
    ]
    vessel_note = _("The cost is that of the days at sea. Days ashore and fixed costs are outside the margin.")
    month_note = "" if case.flexible_voyages else _("A stint's transits count in the months of its first and last day.")
    return [
        _table(_("Margin by vessel"), case, replay, columns.vessel(), vessel_rows, vessel_note),
        _table(_("Margin by month"), case, replay, Column(_("Month")), month_rows, month_note),
    ]
