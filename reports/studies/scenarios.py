"""The scenarios in one table."""

from collections.abc import Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.studies import ScenarioOutcome
from ..document import Document
from ..fisheries import all_fisheries
from ..json_report import Json, plan_json, rounded
from ..palette import WARNING
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, SHARE, TONNES, Column, Format, Row, Table
from ..tables.totals import quotas_on_target, total_quota_t
from ..tally import share, tally
from ..words import SMALLEST_SHOWN_T, margin_name, rounded_up


def _within_gaps(result: Result, base: Result) -> bool:
    """Whether the bounds leave it open which of the two cases can do better."""
    if result.own_bound is None or base.own_bound is None:
        return True
    is_apart = result.value > base.own_bound + SMALLEST_SHOWN_T or base.value > result.own_bound + SMALLEST_SHOWN_T
    return (
        not is_apart
        and max(own.own_bound - own.value for own in (result, base) if own.own_bound is not None) > SMALLEST_SHOWN_T
    )


def _row(case: Case, outcome: ScenarioOutcome, result: Result, base: Result | None) -> Row:
    """``case`` is the case as it stands, which decides the columns."""
    base = base if outcome.name else None
    return (
        outcome.title,
        result.value,
        result.value - base.value if base else None,
        (_("within the gaps") if _within_gaps(result, base) else _("proven")) if base else None,
        share(result.catch_t, total_quota_t(outcome.case)),
        quotas_on_target(outcome.case, result.replay),
        result.ground_days,
        *([result.replay.sea_days] if case.flexible_voyages else []),
        *([result.catch_t if result.for_profit else result.replay.margin] if case.has_prices else []),
        None if result.gap is None else rounded_up(result.gap, 4),
    )


def _by_fishery(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Table:
    results = [(outcome.title, outcome.result) for outcome in outcomes if outcome.result]
    sums = [tally(result.replay.days, lambda day: day.fishery) for _name, result in results]
    heads = [*columns.fishery(case), *(Column(name, TONNES) for name, _result in results)]
    rows = [(*columns.fishery_cells(case, f.name), *(own[f.name].catch_t for own in sums)) for f in all_fisheries(case)]
    total = columns.total(heads, *(result.catch_t for _name, result in results))
    return Table(_("Catch by fishery in each scenario, t"), heads, rows, total)


def _json(outcome: ScenarioOutcome, base: Result | None) -> Json:
    name, result = {"scenario": outcome.name or None}, outcome.result
    if result is None:
        return name | {"status": "failed", "error": str(outcome.failure)}
    if not (base and outcome.name):
        return name | plan_json(outcome.case, result)
    difference = {"difference_t": rounded(result.catch_t - base.catch_t), "within_gaps": _within_gaps(result, base)}
    return name | difference | plan_json(outcome.case, result)


def scenarios_document(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Document:
    """The first outcome is the case as it stands."""
    base, for_profit = outcomes[0].result, any(outcome.result.for_profit for outcome in outcomes if outcome.result)
    margin = Column(margin_name(case), COUNT)
    heads = [
        Column(_("Scenario")),
        margin if for_profit else columns.catch(),
        Column(_("Difference"), COUNT, signed=True) if for_profit else Column(_("Difference, t"), TONNES, signed=True),
        Column(_("Its sign"), shade={_("within the gaps"): WARNING}.get),
        Column(_("Uptake"), SHARE),
        Column(_("Quotas on target"), COUNT),
        columns.ground_days(),
        *([columns.sea_days()] if case.flexible_voyages else []),
        *([columns.catch() if for_profit else margin] if case.has_prices else []),
        Column(_("A better plan gains at most"), Format(2, percent=True)),
    ]
    note = _(
        "A difference within the gaps may come from the search and not from the scenario. "
        "A longer time limit may settle it."
    )
    rows = [_row(case, o, o.result, base) if o.result else (o.title, *[None] * (len(heads) - 1)) for o in outcomes]
    failures = [
        _("{scenario} has no plan. {why}", scenario=outcome.title, why=outcome.failure)
        for outcome in outcomes
        if outcome.failure
    ]
    blocks: list[Block] = [
        Table(_("Catch in each scenario"), heads, rows, note=note),
        *([_by_fishery(case, outcomes)] if case.other_fisheries else []),
        *(Paragraph(text, "caution") for text in (*failures, case.note) if text),
    ]
    section = Section("scenarios", _("Scenarios"), blocks, _("Scenarios for {year}", year=case.year))
    return Document(case, study=[section], study_json={"scenarios": [_json(outcome, base) for outcome in outcomes]})
