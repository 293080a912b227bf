"""Reports the scenarios side by side in one table."""

from collections.abc import Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.studies import ScenarioOutcome
from ..assumed import assumed_sections
from ..cautions import as_cautions, overrun_warning
from ..document import Document
from ..fisheries import all_fisheries
from ..json_report import Json, plan_json, rounded
from ..money import margin_name
from ..palette import WARNING
from ..sections import Block, Paragraph, Section
from ..sums import share, sums_by
from ..tables import columns
from ..tables.table import COUNT, SHARE, TONNES, Column, Format, Row, Table, Value
from ..tables.totals import quotas_on_target, total_quota_t
from ..words import SMALLEST_SHOWN_T, rounded_up


def scenarios_document(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Document:
    """Report the outcomes. The first is that of the case as it stands, which the others are measured from."""
    base = outcomes[0].result
    blocks: list[Block] = []
    if base:
        blocks += as_cautions(overrun_warning(case, base.replay))
    if base and base.plan.frozen_before:
        text = _("Each scenario holds from {day} on. The figures are the whole year's.", day=base.plan.frozen_before)
        blocks.append(Paragraph(text))
    blocks.append(_scenario_table(case, outcomes, base))
    if case.other_fisheries:
        blocks.append(_fishery_table(case, outcomes))
    for outcome in outcomes:
        if outcome.failure:
            failure = _("{scenario} has no plan. {why}", scenario=outcome.title, why=outcome.failure)
            blocks.append(Paragraph(failure, "caution"))
    if case.note:
        blocks.append(Paragraph(case.note, "caution"))
    section = Section("scenarios", _("Scenarios"), blocks, _("Scenarios for {year}", year=case.year))
    content = {"scenarios": [_scenario_json(outcome, base) for outcome in outcomes]}
    return Document(case, study=[section, *assumed_sections(case, base.history if base else None)], study_json=content)


def _within_gaps(result: Result, base: Result) -> bool:
    """Tell whether the bounds leave it open which of the two cases can do better."""
    if result.own_bound is None or base.own_bound is None:
        return True
    if result.value > base.own_bound + SMALLEST_SHOWN_T or base.value > result.own_bound + SMALLEST_SHOWN_T:
        return False
    larger_gap = max(result.own_bound - result.value, base.own_bound - base.value)
    return larger_gap > SMALLEST_SHOWN_T


def _scenario_table(case: Case, outcomes: Sequence[ScenarioOutcome], base: Result | None) -> Table:
    """Make a row for each scenario. ``case`` is the case as it stands, which decides the columns."""
    for_profit = any(outcome.result.for_profit for outcome in outcomes if outcome.result)
    header = _header(case, for_profit)
    rows: list[Row] = []
    for outcome in outcomes:
        if outcome.result:
            rows.append(_row(case, outcome, outcome.result, base))
        else:
            blanks = [None] * (len(header) - 1)
            rows.append((outcome.title, *blanks))
    note = _(
        "A difference within the gaps may come from the search and not from the scenario. "
        "A longer time limit may settle it."
    )
    title = _("Margin in each scenario") if for_profit else _("Catch in each scenario")
    return Table(title, header, rows, note=note)


def _header(case: Case, for_profit: bool) -> list[Column]:
    """List the columns. Of the catch and the margin, the one that was planned for comes first."""
    margin = Column(margin_name(case), COUNT)
    header = [Column(_("Scenario"))]
    if for_profit:
        header += [margin, Column(_("Difference"), COUNT, signed=True)]
    else:
        header += [columns.catch(), Column(_("Difference, t"), TONNES, signed=True)]
    header += [
        Column(_("Its sign"), shade={_("within the gaps"): WARNING}.get),
        Column(_("Uptake"), SHARE),
        Column(_("Quotas on target"), COUNT),
        columns.ground_days(),
    ]
    if case.flexible_voyages:
        header.append(columns.sea_days())
    if case.has_prices:
        header.append(columns.catch() if for_profit else margin)
    header.append(Column(_("A better plan gains at most"), Format(2, percent=True)))
    return header


def _row(case: Case, outcome: ScenarioOutcome, result: Result, base: Result | None) -> Row:
    row: list[Value] = [outcome.title, result.value]
    if base and outcome.name:
        row += [result.value - base.value, _("within the gaps") if _within_gaps(result, base) else _("proven")]
    else:
        row += [None, None]
    row += [
        share(result.catch_t, total_quota_t(outcome.case)),
        quotas_on_target(outcome.case, result.replay),
        result.ground_days,
    ]
    if case.flexible_voyages:
        row.append(result.replay.sea_days)
    if case.has_prices:
        row.append(result.catch_t if result.for_profit else result.replay.margin)
    row.append(None if result.gap is None else rounded_up(result.gap, 4))
    return tuple(row)


def _fishery_table(case: Case, outcomes: Sequence[ScenarioOutcome]) -> Table:
    """Make a row for each fishery, and a column for each scenario that has a plan."""
    header = columns.fishery(case)
    scenario_sums = []
    totals_t = []
    for outcome in outcomes:
        if outcome.result:
            header.append(Column(outcome.title, TONNES))
            scenario_sums.append(sums_by(outcome.result.replay.catches, lambda day: day.fishery))
            totals_t.append(outcome.result.catch_t)
    rows = []
    for fishery in all_fisheries(case):
        catches_t = [sums[fishery.name].catch_t for sums in scenario_sums]
        rows.append((*columns.fishery_cells(case, fishery.name), *catches_t))
    return Table(_("Catch by fishery in each scenario, t"), header, rows, columns.total(header, *totals_t))


def _scenario_json(outcome: ScenarioOutcome, base: Result | None) -> Json:
    content: Json = {"scenario": outcome.name or None}
    result = outcome.result
    if result is None:
        return content | {"status": "failed", "error": str(outcome.failure)}
    if base and outcome.name:
        content["difference_t"] = rounded(result.catch_t - base.catch_t)
        if outcome.case.has_prices:
            content["difference_margin"] = rounded(result.replay.margin - base.replay.margin)
        content["within_gaps"] = _within_gaps(result, base)
    return content | plan_json(outcome.case, result)
