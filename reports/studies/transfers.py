"""The recommended transfers, and what they do for each enterprise."""

from math import fsum

from ...language import _
from ...model.case import Case
from ...model.studies import TransferStudy
from ..document import Document
from ..json_report import fishery_json, outcome_json, rounded
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import TONNES, Column, Format, Row, Table
from ..tally import enterprises
from ..words import SMALLEST_SHOWN_T, rounded_up


def _by_enterprise(case: Case, study: TransferStudy) -> Table:
    figures = {}
    for owner in enterprises(case):
        before, after = (
            [use for use in r.replay.quotas if use.enterprise == owner] for r in (study.before, study.result)
        )
        quotas_t = [fsum(use.quota_t for use in uses) for uses in (before, after)]
        catches_t = [fsum(use.catch_t for use in uses) for uses in (before, after)]
        figures[owner] = (*quotas_t, *catches_t, catches_t[1] - catches_t[0])
    heads = [
        columns.enterprise(),
        *(
            Column(when, TONNES, group)
            for group in (_("Quota, t"), _("Catch, t"))
            for when in (_("Before"), _("After"))
        ),
        Column(_("Difference"), TONNES, _("Catch, t"), signed=True),
    ]
    totals = [fsum(column) for column in zip(*figures.values(), strict=True)]
    rows: list[Row] = [(owner, *own) for owner, own in figures.items()]
    return Table(_("Each enterprise before and after"), heads, rows, (_("Total"), *totals))


def transfers_document(case: Case, study: TransferStudy) -> Document:
    """``case`` has the quotas as they were; the plan in the document is that of the new ones."""
    moved_t = fsum(transfer.quota_t for transfer in study.transfers)
    heads = [*columns.fishery(case), Column(_("From")), Column(_("To")), Column(_("Quota, t"), Format(3))]
    rows = [(*columns.fishery_cells(case, moved.fishery), *moved[1:]) for moved in study.transfers]
    listed = Table(_("Recommended transfers"), heads, rows, columns.total(heads, moved_t))
    finding = _("No transfer was found that adds to the catch.")
    if study.transfers:
        finding = _(
            "Moving {moved:,.1f} t of quota raises the catch from {before:,.1f} t to {after:,.1f} t.",
            moved=moved_t,
            before=study.before.catch_t,
            after=study.result.catch_t,
        )
        before = study.before
        if before.bound_t and not before.proof_keeps_floors and before.bound_t - before.catch_t >= SMALLEST_SHOWN_T:
            most_t = rounded_up(before.bound_t, 1)
            finding += " " + _("Without transfers, no plan catches more than {most:,.1f} t.", most=most_t)
        if before.own_bound is None or study.result.catch_t <= before.own_bound + SMALLEST_SHOWN_T:
            finding += " " + _("It is not proven that this gain takes a transfer.")
    owners = _by_enterprise(case, study)
    advice = Paragraph(_("This is advice. The law decides whether and how a quota can be transferred."), "caution")
    blocks: list[Block] = [Paragraph(finding, "verdict"), *((listed, advice) if study.transfers else ()), owners]
    content = {
        "transfers": [
            {**fishery_json(case.fisheries[fishery]), "from": giver, "to": taker, "tonnes": t}
            for fishery, giver, taker, t in study.transfers
        ],
        "before": outcome_json(study.before),
        "enterprises": [
            {"enterprise": row[0], "catch_before_t": rounded(row[3]), "catch_after_t": rounded(row[4])}
            for row in owners.rows
        ],
    }
    section = Section("transfers", _("Transfers"), blocks, _("Quota transfers"))
    return Document(study.case, study.result, study=[section], study_json=content)
