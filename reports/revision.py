"""Reports on a plan that was made from a date: what it changes, and how it compares with the approved plan."""

from collections.abc import Sequence
from dataclasses import replace

from ..language import _, local
from ..model.approved import Approved, QuotaName
from ..model.case import Case
from ..model.plan import ACTIVITY_LABELS, Entry, Plan
from ..model.revisions import VesselChange
from ..model.rules.replay import Replay
from .fisheries import place_title
from .money import money_text
from .sections import Block, Paragraph, Section
from .sums import sums_by
from .tables import columns
from .tables.table import TONNES, Column, Row, Table
from .words import month_names


def revision_name(case: Case, plan: Plan) -> str:
    return _("Revision {number}, in force from {day}", number=plan.revision, day=plan.frozen_before or case.date_of(0))


def changes_section(case: Case, plan: Plan, changes: Sequence[VesselChange], finding: str = "") -> Section:
    """List what the plan changes in the revision before it. ``finding`` is what a re-plan has to add."""
    opening = _(
        "{revision}. Earlier days stand as they were. Vessels whose year changes: {count} of {all}.",
        revision=revision_name(case, plan),
        count=len(changes),
        all=len(case.vessels),
    )
    blocks: list[Block] = [Paragraph(f"{opening} {finding}".strip(), "verdict")]
    if changes:
        blocks.append(_change_table(case, changes))
    return Section("changes", _("Changes"), blocks, _("What changes"))


def _change_table(case: Case, changes: Sequence[VesselChange]) -> Table:
    header = [
        columns.vessel(),
        columns.enterprise(),
        Column(_("Before"), long=True),
        Column(_("After"), long=True),
        replace(columns.ground_days(), signed=True),
    ]
    rows = []
    for vessel, before, after in changes:
        dropped = _entries_text(case, [entry for entry in before if entry not in after])
        if after == before:
            added = _("the same; only its other days change")
        else:
            added = _entries_text(case, [entry for entry in after if entry not in before])
        more_days = _ground_days(after) - _ground_days(before)
        rows.append((vessel, case.vessels[vessel].enterprise, dropped, added, more_days))
    return Table(_("Stints, maintenance and repair that change"), header, rows)


def entry_name(case: Case, entry: Entry) -> str:
    """Say where a stint lies, or what else a vessel does and in which zone."""
    if entry.in_stint:
        return place_title(case, entry.fishery, entry.road)
    activity = str(ACTIVITY_LABELS[entry.activity])
    return f"{activity} ({entry.zone})" if entry.zone else activity


def _entries_text(case: Case, entries: Sequence[Entry]) -> str:
    """Write a line for each entry, or a dash if there are none."""
    lines = []
    for entry in entries:
        # The last space must not break, or a road's number could stand alone on a line.
        name = "\N{NO-BREAK SPACE}".join(entry_name(case, entry).rsplit(" ", 1))
        lines.append(f"{local(entry.start)} – {local(entry.end)} {name}")
    return "\n".join(lines) or "–"


def _ground_days(entries: Sequence[Entry]) -> int:
    return sum(entry.days for entry in entries if entry.in_stint)


def against_approved(case: Case, approved: Approved, replay: Replay, *, for_profit: bool) -> str:
    """Say in a sentence how the year's figures differ from the approved plan's, with the objective's first."""
    catch = _(
        "catch {change:+,.1f} t from {approved:,.1f} t",
        change=round(replay.catch_t - approved.catch_t, 1) + 0.0,
        approved=approved.catch_t,
    )
    figures = [catch]
    if approved.margin is not None and case.has_prices:
        change = money_text(case, replay.margin - approved.margin, signed=True)
        margin = _("margin {change} from {approved}", change=change, approved=money_text(case, approved.margin))
        figures.insert(0 if for_profit else 1, margin)
    return _("Against the approved plan: {figures}.", figures="; ".join(figures)).replace("..", ".")


def approved_section(case: Case, approved: Approved, replay: Replay, *, for_profit: bool) -> Section:
    """Set the catch beside the approved plan's, by quota and by month."""
    compared = [Column(name, TONNES, _("Catch, t")) for name in (_("Approved plan"), _("This plan"))]
    compared.append(Column(_("Difference"), TONNES, _("Catch, t"), signed=True))

    def cells(approved_t: float, catch_t: float) -> Row:
        return approved_t, catch_t, catch_t - approved_t

    def table(title: str, key_columns: list[Column], rows: list[Row]) -> Table:
        header = [*key_columns, *compared]
        return Table(title, header, rows, columns.total(header, *cells(approved.catch_t, replay.catch_t)))

    catches_t = {QuotaName(use.enterprise, use.zone, use.species): use.catch_t for use in replay.quotas}
    quota_rows: list[Row] = [
        (quota.enterprise, *columns.quota_name_cells(case, quota), *cells(approved.catch_before_t(quota), catch_t))
        for quota, catch_t in (catches_t | {quota: 0.0 for quota in approved.catches if quota not in catches_t}).items()
    ]
    key_columns = [columns.enterprise(), *columns.fishery(case)]
    blanks = [None] * (len(key_columns) - 1)  # so that the figures of both tables stand in the same columns
    by_month = sums_by(replay.catches, lambda day: day.day.month)
    approved_months_t = [approved.monthly_catch_t(quota) for quota in approved.catches]
    month_rows: list[Row] = [
        (name, *blanks, *cells(sum(months_t[month] for months_t in approved_months_t), by_month[month + 1].catch_t))
        for month, name in enumerate(month_names())
    ]
    blocks: list[Block] = [
        Paragraph(against_approved(case, approved, replay, for_profit=for_profit), "verdict"),
        table(_("By quota"), key_columns, quota_rows),
        table(_("By month"), [Column(_("Month")), *(Column("") for _blank in blanks)], month_rows),
    ]
    return Section("approved", _("Against approved"), blocks, _("Against the approved plan"))
