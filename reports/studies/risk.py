"""Reports how far the catch and the margin may fall from the plan."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...language import _, local
from ...model.case import FORFEIT_UPTAKE, Case
from ...model.objective import Objective
from ...model.studies import RiskStudy
from ..assumed import assumed_json, assumed_sections
from ..cautions import as_cautions, overrun_warning
from ..document import Document
from ..json_report import Json, fishery_json, rounded
from ..money import money_scale
from ..sections import Block, Chart, Headline, Paragraph, Section
from ..tables import columns
from ..tables.table import SHARE, TONNES, Column, Figure, Format, Table, headline_table
from ..words import percent

_MOST_BARS = 10
_SMALLEST_SHOWN = 0.05
_PERCENTILE_NAMES = ("P10", "P50", "P90")


def risk_document(case: Case, study: RiskStudy) -> Document:
    figures = [_catch_draws(study)]
    if study.margins:
        figures.insert(0 if study.objective == Objective.PROFIT else 1, _margin_draws(case, study))
    histogram = _histogram(figures[0])
    method = _(
        "The plan was tried in {draws:,d} random years. The vessels keep to it whatever happens; planning again in "
        "a bad year would win some of the loss back.",
        draws=len(study.catches_t),
    )
    day = study.history.plan.frozen_before if study.history else None
    if day and day > case.date_of(0):
        method += " " + _("The days before {day} are the same in all of them.", day=day)
    how_to_repeat = _(
        "To repeat these years: --seed {seed} --correlation {share}", seed=str(study.seed), share=str(study.correlation)
    )
    summary: list[Block] = [*as_cautions(overrun_warning(case, study.replay)), *_cautions(case)]
    summary += [*map(_headline, figures), Paragraph(method), Chart(histogram, series=[1])]
    sections = [
        Section("summary", _("Summary"), summary, _("Risk of the plan for {year}", year=case.year), one_page=True),
        Section("quotas", _("Quotas"), [_quota_risk_table(case, study)]),
        Section("years", _("Random years"), [histogram, Paragraph(how_to_repeat)], in_terminal=False),
        *assumed_sections(case, study.history),
    ]
    return Document(case, study=sections, study_json=_risk_json(case, study))


def _cautions(case: Case) -> list[Paragraph]:
    cautions = []
    if case.note:
        cautions.append(Paragraph(case.note, "caution"))
    has_storms = any(any(months) for months in case.storm_days.values())
    has_rate_spread = any(any(months) for months in case.rate_spreads.values())
    if not has_storms and not has_rate_spread:
        cautions.append(Paragraph(_("Nothing is random here. Fill in the Storms and RateSpread sheets."), "caution"))
    return cautions


class _Draws(NamedTuple):
    """One figure of the random years, the catch or the margin, in the unit in which it is shown."""

    name: str
    unit: str
    format: Format
    planned: float
    drawn: Sequence[float]
    percentiles: Sequence[float]


def _catch_draws(study: RiskStudy) -> _Draws:
    return _Draws(_("Catch"), _("t"), TONNES, study.replay.catch_t, study.catches_t, study.percentiles_t)


def _margin_draws(case: Case, study: RiskStudy) -> _Draws:
    scale = money_scale(case, study.replay.revenue)
    return _Draws(
        name=_("Margin"),
        unit=scale.unit,
        format=Format(scale.decimals),
        planned=study.replay.margin / scale.divisor,
        drawn=[margin / scale.divisor for margin in study.margins],
        percentiles=[margin / scale.divisor for margin in study.margin_percentiles],
    )


def _headline(draws: _Draws) -> Headline:
    """Give the planned figure and the percentiles, each with the share of years beyond it.

    The shares are counted from the draws. Where many years catch the same, as at the caps, the usual ones do not hold.
    """
    p10, p50, p90 = draws.percentiles
    remarks = [_years_worse(draws, p10), _years_worse(draws, p50), _years_better(draws, p90)]
    planned_name = _("{figure} as planned, {unit}", figure=draws.name, unit=draws.unit)
    figures = [Figure(planned_name, draws.planned, draws.format, _("at the mean rates"))]
    for name, value, remark in zip(_PERCENTILE_NAMES, draws.percentiles, remarks, strict=True):
        figures.append(Figure(f"{name}, {draws.unit}", value, draws.format, remark))
    return Headline(headline_table(draws.name, figures))


def _years_worse(draws: _Draws, than: float) -> str:
    years = sum(1 for value in draws.drawn if value < than - _SMALLEST_SHOWN)
    if not years:
        return _("no year drawn is worse")
    return _("worse in {share:.1%} of the years", share=years / len(draws.drawn))


def _years_better(draws: _Draws, than: float) -> str:
    years = sum(1 for value in draws.drawn if value > than + _SMALLEST_SHOWN)
    if not years:
        return _("no year drawn is better")
    return _("better in {share:.1%} of the years", share=years / len(draws.drawn))


def _histogram_step(low: float, high: float) -> int:
    """Choose the smallest round step that covers those figures in ``_MOST_BARS`` bars."""
    power_of_ten: int = 10 ** math.floor(math.log10(max(1.0, (high - low) / _MOST_BARS)))
    steps = [multiple * power_of_ten for multiple in (1, 2, 5, 10, 20)]
    return next(step for step in steps if high // step - low // step < _MOST_BARS)


def _histogram(draws: _Draws) -> Table:
    step = _histogram_step(min(draws.drawn), max(draws.drawn))
    years_by_bar = Counter(int(value // step) for value in draws.drawn)
    bars = range(min(years_by_bar), max(years_by_bar) + 1)
    rows = [(local(bar * step, ",d"), 100 * years_by_bar[bar] / len(draws.drawn)) for bar in bars]
    header = [Column(_("{figure} from, {unit}", figure=draws.name, unit=draws.unit))]
    header.append(Column(_("Years out of 100"), Format(1)))
    title = _("Years out of 100. {figure} in steps of {step:,d} {unit}", figure=draws.name, step=step, unit=draws.unit)
    return Table(title, header, rows)


def _quota_risk_table(case: Case, study: RiskStudy) -> Table:
    header = [columns.enterprise(), *columns.fishery(case)]
    for name in (_("Planned"), *_PERCENTILE_NAMES):
        header.append(Column(name, TONNES, _("Catch, t")))
    for uptake in (case.target_low, FORFEIT_UPTAKE):
        header.append(Column(f"{local(percent(uptake))} %", SHARE, _("Chance of reaching")))
    rows = [
        (
            quota.enterprise,
            *columns.fishery_cells(case, quota.fishery),
            quota.planned_t,
            *quota.percentiles_t,
            quota.chance_of_target,
            quota.chance_of_70,
        )
        for quota in study.quotas
    ]
    total = columns.total(header, study.replay.catch_t, *study.percentiles_t, None, None)
    note = _("Percentiles do not add up: the quotas do not all have a bad year at once.")
    return Table(_("Risk by quota"), header, rows, total, note)


def _percentiles_json(percentiles_t: Sequence[float]) -> Json:
    p10_t, p50_t, p90_t = percentiles_t
    return {"p10_t": rounded(p10_t), "p50_t": rounded(p50_t), "p90_t": rounded(p90_t)}


def _margins_json(study: RiskStudy) -> Json:
    if not study.margins:
        return {}
    p10, p50, p90 = map(rounded, study.margin_percentiles)
    return {"margin": rounded(study.replay.margin), "p10_margin": p10, "p50_margin": p50, "p90_margin": p90}


def _risk_json(case: Case, study: RiskStudy) -> Json:
    return {
        "objective": study.objective.value,
        "draws": len(study.catches_t),
        "seed": study.seed,
        "correlation": study.correlation,
        "catch_t": rounded(study.replay.catch_t),
        **_percentiles_json(study.percentiles_t),
        **_margins_json(study),
        **assumed_json(case, study.history),
        "quotas": [
            {
                "enterprise": quota.enterprise,
                **fishery_json(case.fisheries[quota.fishery]),
                "catch_t": rounded(quota.planned_t),
                **_percentiles_json(quota.percentiles_t),
                "chance_of_target": quota.chance_of_target,
                "chance_of_70": quota.chance_of_70,
            }
            for quota in study.quotas
        ],
    }
