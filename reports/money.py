"""Writes amounts of money, and what a plan was made for, in the language in force."""

from typing import NamedTuple

from ..language import _, local
from ..model.case import Case

_IN_MILLIONS_FROM = 1e7


class MoneyScale(NamedTuple):
    """What to divide amounts of money by, and the unit that they are then in."""

    divisor: int
    unit: str

    @property
    def decimals(self) -> int:
        return 1 if self.divisor > 1 else 0


def _currency_name(case: Case) -> str:
    return " ".join(case.currency.split())[:20] or _("units of money")


def money_scale(case: Case, amount: float) -> MoneyScale:
    """Choose the unit for amounts of that size: from ten million up, they are shown in millions."""
    if abs(amount) >= _IN_MILLIONS_FROM:
        return MoneyScale(1_000_000, _("million {currency}", currency=_currency_name(case)))
    return MoneyScale(1, _currency_name(case))


def money_text(case: Case, amount: float, *, signed: bool = False) -> str:
    """Write an amount with its unit, such as "3,478.3 million RUB"."""
    scale = money_scale(case, amount)
    shown = round(amount / scale.divisor, scale.decimals) + 0.0  # adding 0.0 turns -0.0 into 0.0
    sign = "+" if signed else ""
    return f"{local(shown, f'{sign},.{scale.decimals}f')} {scale.unit}"


def in_currency(case: Case, name: str) -> str:
    """Add the case's currency, if it names one, to a column's header."""
    return f"{name}, {_currency_name(case)}" if case.currency else name


def margin_name(case: Case) -> str:
    return in_currency(case, _("Margin"))
