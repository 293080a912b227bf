"""Reports how far the catch may fall from the plan."""

import math
from collections import Counter
from collections.abc import Sequence

from ...language import _, local
from ...model.case import FORFEIT_UPTAKE, Case
from ...model.studies import RiskStudy
from ..document import Document
from ..json_report import Json, fishery_json, rounded
from ..sections import Block, Chart, Headline, Paragraph, Section
from ..tables import columns
from ..tables.table import SHARE, TONNES, Column, Figure, Format, Table, headline_table
from ..words import SMALLEST_SHOWN_T, percent

_MOST_BARS = 10
_PERCENTILE_NAMES = ("P10", "P50", "P90")


def risk_document(case: Case, study: RiskStudy) -> Document:
    histogram = _histogram(study)
    method = _(
        "The plan was tried in {draws:,d} random years. The vessels keep to it whatever happens; planning again in "
        "a bad year would win some of the loss back.",
        draws=len(study.catches_t),
    )
    how_to_repeat = _(
        "To repeat these years: --seed {seed} --correlation {share}", seed=str(study.seed), share=str(study.correlation)
    )
    summary: list[Block] = [*_cautions(case), _headline(study), Paragraph(method), Chart(histogram, series=[1])]
    sections = [
        Section("summary", _("Summary"), summary, _("Risk of the plan for {year}", year=case.year), one_page=True),
        Section("quotas", _("Quotas"), [_quota_risk_table(case, study)]),
        Section("years", _("Random years"), [histogram, Paragraph(how_to_repeat)], in_terminal=False),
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


def _headline(study: RiskStudy) -> Headline:
    """Give the planned catch and the percentiles, each with the share of years beyond it.

    The shares are counted from the draws. Where many years catch the same, as at the caps, the usual ones do not hold.
    """
    p10_t, p50_t, p90_t = study.percentiles_t
    remarks = [_years_worse(study, p10_t), _years_worse(study, p50_t), _years_better(study, p90_t)]
    figures = [Figure(_("Planned catch, t"), study.replay.catch_t, TONNES, _("at the mean rates"))]
    for name, catch_t, remark in zip(_PERCENTILE_NAMES, study.percentiles_t, remarks, strict=True):
        figures.append(Figure(_("{name}, t", name=name), catch_t, TONNES, remark))
    return Headline(headline_table(_("Catch"), figures))


def _years_worse(study: RiskStudy, than_t: float) -> str:
    years = sum(1 for catch_t in study.catches_t if catch_t < than_t - SMALLEST_SHOWN_T)
    if not years:
        return _("no year drawn is worse")
    return _("worse in {share:.1%} of the years", share=years / len(study.catches_t))


def _years_better(study: RiskStudy, than_t: float) -> str:
    years = sum(1 for catch_t in study.catches_t if catch_t > than_t + SMALLEST_SHOWN_T)
    if not years:
        return _("no year drawn is better")
    return _("better in {share:.1%} of the years", share=years / len(study.catches_t))


def _histogram_step_t(low_t: float, high_t: float) -> int:
    """Choose the smallest round step that covers those catches in ``_MOST_BARS`` bars."""
    power_of_ten: int = 10 ** math.floor(math.log10(max(1.0, (high_t - low_t) / _MOST_BARS)))
    steps_t = [multiple * power_of_ten for multiple in (1, 2, 5, 10, 20)]
    return next(step_t for step_t in steps_t if high_t // step_t - low_t // step_t < _MOST_BARS)


def _histogram(study: RiskStudy) -> Table:
    step_t = _histogram_step_t(min(study.catches_t), max(study.catches_t))
    years_by_bar = Counter(int(catch_t // step_t) for catch_t in study.catches_t)
    bars = range(min(years_by_bar), max(years_by_bar) + 1)
    rows = [(local(bar * step_t, ",d"), 100 * years_by_bar[bar] / len(study.catches_t)) for bar in bars]
    header = [Column(_("Catch from, t")), Column(_("Years out of 100"), Format(1))]
    return Table(_("Years out of 100, by catch in steps of {step:,d} t", step=step_t), header, rows)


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


def _risk_json(case: Case, study: RiskStudy) -> Json:
    return {
        "draws": len(study.catches_t),
        "seed": study.seed,
        "correlation": study.correlation,
        "catch_t": rounded(study.replay.catch_t),
        **_percentiles_json(study.percentiles_t),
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
