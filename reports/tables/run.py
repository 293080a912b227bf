"""Tabulates how a plan was made, with all that it takes to repeat the run."""

from dataclasses import fields

from ...data.tables.labels import FOR_PROFIT, FROZEN_BEFORE, SAVED_CATCH, SAVED_OBJECTIVE
from ...language import _, msg
from ...model.objective import Objective
from ...model.result import USERS_SOLVER, Result
from ..stages import STAGE_LABELS, solver_name, solvers_used, was_solved_by_user
from ..version import version
from ..words import STATUS_LABELS, capitalised, method_name, rounded_up
from .table import FINE, PLAIN, TONNES, Column, Figure, Format, Table, figure_table

_MOST_DECIMALS = 6
# An option without a label here is still saved, under its own name.
_OPTION_LABELS = {
    "whole_months": msg("Whole months only"),
    "time_limit_s": msg("Time limit, s"),
    "seed": msg("Random seed"),
    "threads": msg("Parallel processes"),
    "gap": msg("Gap at which to stop"),
    "work_limit": msg("Work limit"),
    "solver": msg("Solver asked for"),
    "objective": SAVED_OBJECTIVE,
    "stop_early": msg("Stop when more search no longer pays"),
}


def run_table(result: Result) -> Table:
    was_run_here = not result.given and not was_solved_by_user(result)
    figures = [Figure(_("Version of trawlplan"), version(), PLAIN), Figure(_("Method"), method_name(result), PLAIN)]
    if result.stages:
        figures.append(Figure(_("Solvers that got a model"), ", ".join(solvers_used(result)) or _("none"), PLAIN))
    if result.constrained:
        figures.append(Figure(_("Added constraints"), _("yes"), PLAIN))
    if was_run_here:
        figures.append(Figure(_("Status"), str(STATUS_LABELS[result.status]), PLAIN))
        figures.append(Figure(_("Run time, s"), result.seconds, FINE))
    figures.append(Figure(str(SAVED_CATCH), result.catch_t, FINE))
    figures += _baseline_figures(result)
    figures.append(Figure(_("Revision"), result.plan.revision, PLAIN))
    if result.plan.frozen_before:
        figures.append(Figure(str(FROZEN_BEFORE), result.plan.frozen_before, PLAIN))
    figures += _bound_figures(result)
    if was_run_here:
        for option in fields(result.options):
            if option.name != "method":
                figures.append(_option_figure(option.name, getattr(result.options, option.name)))
    elif not result.given or result.plan.objective:
        figures.append(_option_figure("objective", result.options.objective))
    return figure_table(_("How this plan was made"), figures)


def stage_table(result: Result) -> Table:
    header = [Column(_("Stage")), Column(_("Solver")), Column(_("Catch so far, t"), TONNES), Column(_("Time, s"), FINE)]
    rows = []
    for run in result.stages:
        name = capitalised(STAGE_LABELS[run.stage])
        if run.failure:
            name = _("{stage} (failed)", stage=name)
        seconds = None if run.solver == USERS_SOLVER else run.seconds
        rows.append((name, solver_name(run.solver), run.catch_t, seconds))
    note = _("Some stages run side by side, and one that ran many times is listed once.")
    return Table(_("Stages that ran"), header, rows, note=note)


def _baseline_figures(result: Result) -> list[Figure]:
    best = result.best_baseline
    if result.baseline is None or best is None:
        return []
    signed = Format(signed=True)
    figures = [Figure(_("Catch by the paper's method (DP), t"), result.baseline.catch_t, TONNES)]
    if result.baseline_same_limits is not None:
        figures.append(
            Figure(_("Catch by the DP with the same limits, t"), result.baseline_same_limits.catch_t, TONNES)
        )
    if result.for_profit:
        figures.append(Figure(_("Margin against the DP"), result.replay.margin - best.replay.margin, signed))
    return [
        *figures,
        Figure(_("Gain over the DP, t"), result.catch_t - best.catch_t, Format(1, signed=True)),
        Figure(_("Ground days against the DP"), result.ground_days - best.ground_days, signed),
        Figure(_("Days at sea against the DP"), result.replay.sea_days - best.replay.sea_days, signed),
    ]


def _bound_figures(result: Result) -> list[Figure]:
    figures = []
    if result.bound_margin is not None:
        figures.append(Figure(_("No plan earns more than"), rounded_up(result.bound_margin, 0)))
    if result.bound_t is not None:
        most_t = rounded_up(max(result.bound_t, result.catch_t), 2)
        figures.append(Figure(_("No plan catches more than, t"), most_t, FINE))
    if result.bound_whole_months_t is not None:
        most_t = rounded_up(max(result.bound_whole_months_t, result.catch_t), 2)
        name = _("No plan of whole months catches more than, t")
        if result.constrained:
            name = _("With the added constraints, no plan of whole months catches more than, t")
        figures.append(Figure(name, most_t, FINE))
    if result.bound_days is not None:
        figures.append(Figure(_("Fewest ground days that this catch needs"), result.bound_days))
    if result.bound_sea_days is not None:
        figures.append(Figure(_("Fewest days at sea that this catch needs"), result.bound_sea_days))
    return figures


def _option_figure(name: str, value: object) -> Figure:
    """Show an option. A number stays one where a cell can hold it exactly; a seed of twenty digits becomes text."""
    label = str(_OPTION_LABELS.get(name, name))
    if value is None:
        text = _("not set")
    elif isinstance(value, Objective):
        text = str(FOR_PROFIT) if value == Objective.PROFIT else _("the most catch")
    elif isinstance(value, bool):
        text = _("yes") if value else _("no")
    elif isinstance(value, int | float) and abs(value) < 1e15:
        return Figure(label, value, Format(_decimals_needed(value), grouped=False))
    else:
        text = str(value)
    return Figure(label, text, PLAIN)


def _decimals_needed(value: float) -> int:
    for decimals in range(_MOST_DECIMALS):
        if round(value, decimals) == value:
            return decimals
    return _MOST_DECIMALS
