"""What it takes to repeat a run."""

from dataclasses import fields

from ...data.tables.labels import FROZEN_BEFORE, SAVED_CATCH
from ...language import _, msg
from ...model.result import Objective, Result
from ..version import version
from ..words import STATUS_LABELS, method_name, rounded_up
from .table import COUNT, FINE, PLAIN, TONNES, Column, Format, Row, Table, Value

# An option without a label here is still saved, under its own name.
_OPTION_LABELS = {
    "whole_months": msg("Whole months only"),
    "time_limit_s": msg("Time limit, s"),
    "seed": msg("Random seed"),
    "threads": msg("Parallel processes"),
    "gap": msg("Gap at which to stop"),
    "work_limit": msg("Work limit"),
    "solver": msg("Solver"),
    "objective": msg("Objective"),
    "stop_early": msg("Stop when more search no longer pays"),
}


def run_table(result: Result) -> Table:
    figures: list[tuple[Row, Format]] = [
        ((_("Version of trawlplan"), version()), PLAIN),
        ((_("Method"), method_name(result)), PLAIN),
    ]
    if not result.given:
        figures += [
            ((_("Status"), str(STATUS_LABELS[result.status])), PLAIN),
            ((_("Run time, s"), result.seconds), FINE),
        ]
    figures.append(((str(SAVED_CATCH), result.catch_t), FINE))
    figures += baseline_figures(result)
    if result.plan.frozen_before:
        figures.append(((str(FROZEN_BEFORE), result.plan.frozen_before), PLAIN))
    if result.bound_t is not None:
        figures.append(((_("No plan catches more than, t"), rounded_up(max(result.bound_t, result.catch_t), 2)), FINE))
    if result.bound_whole_months_t is not None:
        most_t = rounded_up(max(result.bound_whole_months_t, result.catch_t), 2)
        figures.append(((_("No plan of whole months catches more than, t"), most_t), FINE))
    if result.bound_days is not None:
        figures.append(((_("Fewest ground days that this catch needs"), result.bound_days), COUNT))
    if result.bound_sea_days is not None:
        figures.append(((_("Fewest days at sea that this catch needs"), result.bound_sea_days), COUNT))
    for name in (option.name for option in fields(result.options) if option.name != "method" and not result.given):
        value, form = _shown(getattr(result.options, name))
        figures.append(((str(_OPTION_LABELS.get(name, name)), value), form))
    return Table.of_figures(_("How this plan was made"), [Column(""), Column("", PLAIN)], figures)


def baseline_figures(result: Result) -> list[tuple[Row, Format]]:
    if (baseline := result.baseline) is None:
        return []
    signed, sea_days = Format(signed=True), result.replay.sea_days - baseline.replay.sea_days
    return [
        ((_("Catch by the paper's method (DP), t"), baseline.catch_t), TONNES),
        ((_("Gain over the DP, t"), result.catch_t - baseline.catch_t), Format(1, signed=True)),
        ((_("Ground days against the DP"), result.ground_days - baseline.ground_days), signed),
        ((_("Days at sea against the DP"), sea_days), signed),
    ]


def _shown(value: object) -> tuple[Value, Format]:
    """A number stays a number where a cell can hold it exactly; a seed of twenty digits becomes text."""
    if value is None:
        return _("not set"), PLAIN
    if isinstance(value, Objective):
        return _("the most margin") if value == Objective.PROFIT else _("the most catch"), PLAIN
    if isinstance(value, bool):
        return _("yes") if value else _("no"), PLAIN
    if isinstance(value, int | float) and abs(value) < 1e15:
        return value, Format(next((n for n in range(6) if round(value, n) == value), 6), grouped=False)
    return str(value), PLAIN
