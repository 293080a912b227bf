"""The scenarios in one table."""

from collections.abc import Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.studies import ScenarioOutcome
from ..document import Document
from ..fisheries import all_fisheries
from ..json_report import Json, plan_json
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, SHARE, TONNES, Column, Format, Row, Table
from ..tables.totals import quotas_on_target, total_quota_t
from ..tally import share, tally
from ..words import rounded_up


def scenario_name(outcome: ScenarioOutcome) -> str:
    return outcome.name or _("As it stands")


def _row(case: Case, outcome: ScenarioOutcome, result: Result, base: Result | None) -> Row:
    """``case`` is the case as it stands, which decides the columns."""
    return (
        scenario_name(outcome),
        result.catch_t,
        result.catch_t - base.catch_t if base and outcome.name else None,
        share(result.catch_t, total_quota_t(outcome.case)),
        quotas_on_target(outcome.case, result.replay),
        result.ground_days,
        *([result.replay.sea_days] if case.flexible_voyages else []),
        *([result.replay.margin] if case.has_prices else []),
        None if result.gap is None else rounded_up(result.gap, 4),
    )


def _by_fishery(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Table:
    results = [(scenario_name(outcome), outcome.result) for outcome in outcomes if outcome.result]
    sums = [tally(result.replay.days, lambda day: day.fishery) for _name, result in results]
    heads = [*columns.fishery(case), *(Column(name, TONNES) for name, _result in results)]
    rows = [(*columns.fishery_cells(case, f.name), *(own[f.name].catch_t for own in sums)) for f in all_fisheries(case)]
    total = columns.total(heads, *(result.catch_t for _name, result in results))
    return Table(_("Catch by fishery in each scenario, t"), heads, rows, total)


def _json(outcome: ScenarioOutcome) -> Json:
    found = (
        plan_json(outcome.case, outcome.result)
        if outcome.result
        else {"status": "failed", "error": str(outcome.failure)}
    )
    return {"scenario": outcome.name or None, **found}


def scenarios_document(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Document:
    """The first outcome is the case as it stands."""
    heads = [
        Column(_("Scenario")),
        columns.catch(),
        Column(_("Difference, t"), TONNES, signed=True),
        Column(_("Uptake"), SHARE),
        Column(_("Quotas on target"), COUNT),
        columns.ground_days(),
        *([columns.sea_days()] if case.flexible_voyages else []),
        *([Column(_("Margin"), COUNT)] if case.has_prices else []),
        Column(_("Proven gap"), Format(2, percent=True)),
    ]
    note = _("A difference that is smaller than the proven gaps may come from the search, not from the scenario.")
    rows = [
        _row(case, o, o.result, outcomes[0].result) if o.result else (scenario_name(o), *[None] * (len(heads) - 1))
        for o in outcomes
    ]
    failures = [
        _("{scenario} has no plan. {why}", scenario=scenario_name(outcome), why=outcome.failure)
        for outcome in outcomes
        if outcome.failure
    ]
    blocks: list[Block] = [
        Table(_("Catch in each scenario"), heads, rows, note=note),
        *([_by_fishery(case, outcomes)] if case.other_fisheries else []),
        *(Paragraph(text, "caution") for text in (*failures, case.note) if text),
    ]
    section = Section("scenarios", _("Scenarios"), blocks, _("Scenarios for {year}", year=case.year))
    return Document(case, study=[section], study_json={"scenarios": [_json(outcome) for outcome in outcomes]})
