"""How far the catch may fall from the plan."""

import math
from collections import Counter

from ...language import _, local
from ...model.case import FORFEIT_UPTAKE, Case
from ...model.studies import RiskStudy
from ..document import Document
from ..json_report import fishery_json, rounded
from ..sections import Block, Chart, Headline, Paragraph, Section
from ..tables import columns
from ..tables.table import SHARE, TONNES, Column, Format, Row, Table
from ..words import SMALLEST_SHOWN_T, percent

_MOST_BARS = 10
_NAMES = ("P10", "P50", "P90")


def _histogram(study: RiskStudy) -> Table:
    """In round steps."""
    low, high = min(study.catches_t), max(study.catches_t)
    power = 10 ** math.floor(math.log10(max(1.0, (high - low) / _MOST_BARS)))
    step = next(n * power for n in (1, 2, 5, 10, 20) if high // (n * power) - low // (n * power) < _MOST_BARS)
    counts = Counter(int(catch_t // step) for catch_t in study.catches_t)
    return Table(
        _("Years out of 100, by catch in steps of {step:,d} t", step=step),
        [Column(_("Catch from, t")), Column(_("Years out of 100"), Format(1))],
        [(local(n * step, ",d"), 100 * counts[n] / len(study.catches_t)) for n in range(min(counts), max(counts) + 1)],
    )


def _quotas(case: Case, study: RiskStudy) -> Table:
    heads = [
        columns.enterprise(),
        *columns.fishery(case),
        *(Column(name, TONNES, _("Catch, t")) for name in (_("Planned"), *_NAMES)),
        *(
            Column(f"{local(percent(part))} %", SHARE, _("Chance of reaching"))
            for part in (case.target_low, FORFEIT_UPTAKE)
        ),
    ]
    rows: list[Row] = [
        (
            q.enterprise,
            *columns.fishery_cells(case, q.fishery),
            q.planned_t,
            *q.percentiles_t,
            q.chance_of_target,
            q.chance_of_70,
        )
        for q in study.quotas
    ]
    note = _("Percentiles do not add up: the quotas do not all have a bad year at once.")
    return Table(
        _("Risk by quota"),
        heads,
        rows,
        columns.total(heads, study.replay.catch_t, *study.percentiles_t, None, None),
        note,
    )


def _remarks(study: RiskStudy) -> tuple[str, str, str]:
    """Counted from the draws: where many years catch the same, as they do at the caps, the usual shares do not hold."""
    (low_t, middle_t, high_t), draws = study.percentiles_t, len(study.catches_t)

    def worse(than_t: float) -> str:
        count = sum(catch_t < than_t - SMALLEST_SHOWN_T for catch_t in study.catches_t)
        return _("worse in {share:.1%} of the years", share=count / draws) if count else _("no year drawn is worse")

    count = sum(catch_t > high_t + SMALLEST_SHOWN_T for catch_t in study.catches_t)
    better = _("better in {share:.1%} of the years", share=count / draws) if count else _("no year drawn is better")
    return worse(low_t), worse(middle_t), better


def risk_document(case: Case, study: RiskStudy) -> Document:
    remarks = _remarks(study)
    figures: list[tuple[Row, Format]] = [
        ((_("Planned catch, t"), study.replay.catch_t, _("at the mean rates")), TONNES)
    ]
    figures += [
        ((_("{name}, t", name=n), t, r), TONNES) for n, t, r in zip(_NAMES, study.percentiles_t, remarks, strict=True)
    ]
    method = _(
        "The plan was tried in {draws:,d} random years. The vessels keep to it whatever happens; planning again in "
        "a bad year would win some of the loss back.",
        draws=len(study.catches_t),
    )
    cautions = [case.note] if case.note else []
    if not any(any(months) for months in (*case.storm_days.values(), *case.rate_spreads.values())):
        cautions.append(_("Nothing is random here. Fill in the Storms and RateSpread sheets."))
    histogram = _histogram(study)
    repeat = _(
        "To repeat these years: --seed {seed} --correlation {share}", seed=str(study.seed), share=str(study.correlation)
    )
    blocks: list[Block] = [
        *(Paragraph(text, "caution") for text in cautions),
        Headline(Table.of_figures(_("Catch"), [Column(""), Column("", TONNES), Column("")], figures)),
        Paragraph(method),
        Chart(histogram, [1]),
    ]
    keys = [f"{name.lower()}_t" for name in _NAMES]
    content = {
        "draws": len(study.catches_t),
        "seed": study.seed,
        "correlation": study.correlation,
        "catch_t": rounded(study.replay.catch_t),
        **dict(zip(keys, map(rounded, study.percentiles_t), strict=True)),
        "quotas": [
            {"enterprise": q.enterprise, **fishery_json(case.fisheries[q.fishery]), "catch_t": rounded(q.planned_t)}
            | dict(zip(keys, map(rounded, q.percentiles_t), strict=True))
            | {"chance_of_target": q.chance_of_target, "chance_of_70": q.chance_of_70}
            for q in study.quotas
        ],
    }
    study_sections = [
        Section("summary", _("Summary"), blocks, _("Risk of the plan for {year}", year=case.year), one_page=True),
        Section("quotas", _("Quotas"), [_quotas(case, study)]),
        Section("years", _("Random years"), [histogram, Paragraph(repeat)], in_terminal=False),
    ]
    return Document(case, study=study_sections, study_json=content)
