"""The Settings sheet, and the settings that it may hold."""

from ...language import msg
from ...model.objective import Objective
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.values import FIRST_YEAR, LAST_YEAR, AsTyped, Choice, Name, Number, Text
from . import ranges
from .columns import MIN_STINT_LABEL, make_label

FORMAT = 3
"""The newest format of workbooks and plans, which is the one written."""

FLEXIBLE_VOYAGES = Column(
    Label("flexible_voyages", "Свободные рейсы"),
    Choice({True: Label("yes", "да", ("true", "истина", "1")), False: Label("no", "нет", ("false", "ложь", "0"))}),
    msg("Yes: a voyage may hold several stints, with passages and waiting between them. No: it holds one."),
    optional=True,
    default=False,
    since=2,
)

SETTING_ROWS = (
    Column(
        make_label("year", "Год", loosely="Год планирования|Плановый год|Год промысла"),
        Number(FIRST_YEAR, LAST_YEAR, units.YEARS, whole=True),
        msg("The calendar year to plan."),
    ),
    Column(
        Label("target_low", "Цель от"),
        ranges.share(0, 1, least_likely=0.011),
        msg("A quota with a lower uptake is marked as under target."),
        optional=True,
        default=0.95,
    ),
    Column(
        Label("target_high", "Цель до"),
        ranges.share(0.01, 1, least_likely=0.011),
        msg("An enterprise stops hauling at this share of its quota."),
        optional=True,
        default=0.98,
    ),
    Column(
        MIN_STINT_LABEL,
        ranges.whole_days(low=1),
        msg("The shortest stint in a fishery, in days. A vessel type may have its own."),
        optional=True,
        default=7,
    ),
    FLEXIBLE_VOYAGES,
    Column(
        Label("objective", "Цель расчёта"),
        Choice(
            {
                Objective.CATCH: Label("catch", "вылов", ("the most catch", "наибольший вылов")),
                Objective.PROFIT: Label(
                    "profit", "маржа", ("margin", "the most margin", "наибольшая маржа", "прибыль")
                ),
            }
        ),
        msg("What plans are made for: the most catch, or the most margin. Blank: as the last plan was, or else catch."),
        optional=True,
        since=3,
    ),
    Column(
        Label("road_change_gain_t", "Выигрыш от смены дороги"),
        Number(0, 100_000, units.TONNES),
        msg("The tonnes that a road change must gain to be worth making."),
        optional=True,
        default=0.0,
        since=2,
    ),
    Column(
        Label("currency", "Валюта"),
        Text(),
        msg("What the prices and costs are in, such as RUB. Reports name it."),
        optional=True,
        default="",
        since=2,
    ),
    Column(
        Label("format", "Формат"),
        Number(1, 999, whole=True),
        msg("The version of this layout. Leave it as it is."),
        optional=True,
        default=1,
    ),
    Column(
        Label("note", "Примечание"),
        Text(),
        msg("Where the figures come from. Reports repeat it."),
        optional=True,
        default="",
    ),
)
"""Each setting is declared as a column, though the sheet gives it a row."""


SETTINGS = Table(
    Label("Settings", "Параметры"),
    msg("The year and the targets."),
    (
        Column(Label("setting", "Параметр"), Name(), msg("The name of the setting.")),
        Column(Label("value", "Значение"), AsTyped(), msg("Its value. Blank keeps the default."), blank=True),
    ),
    max_rows=200,
)
