"""Reports the recommended transfers, and what they do for each enterprise."""

from math import fsum
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.studies import TransferStudy
from ..document import Document
from ..json_report import Json, fishery_json, outcome_json, rounded
from ..sections import Block, Paragraph, Section
from ..sums import enterprises
from ..tables import columns
from ..tables.table import TONNES, Column, Format, Table
from ..words import SMALLEST_SHOWN_T, rounded_up


class _Effect(NamedTuple):
    """What the transfers do for one enterprise. The fields are in the order of the table's columns."""

    quota_before_t: float
    quota_after_t: float
    catch_before_t: float
    catch_after_t: float
    gain_t: float


def transfers_document(case: Case, study: TransferStudy) -> Document:
    """Report the transfers. ``case`` has the quotas as they were; the document's plan is that of the new ones."""
    effects = {enterprise: _effect(study, enterprise) for enterprise in enterprises(case)}
    blocks: list[Block] = [Paragraph(_finding(study), "verdict")]
    if study.transfers:
        advice = _("This is advice. The law decides whether and how a quota can be transferred.")
        blocks += [_transfer_table(case, study), Paragraph(advice, "caution")]
    blocks.append(_effect_table(effects))
    section = Section("transfers", _("Transfers"), blocks, _("Quota transfers"))
    return Document(study.case, study.result, study=[section], study_json=_transfers_json(case, study, effects))


def _moved_t(study: TransferStudy) -> float:
    return fsum(transfer.quota_t for transfer in study.transfers)


def _finding(study: TransferStudy) -> str:
    if not study.transfers:
        return _("No transfer was found that adds to the catch.")
    before = study.before
    finding = _(
        "Moving {moved:,.1f} t of quota raises the catch from {before:,.1f} t to {after:,.1f} t.",
        moved=_moved_t(study),
        before=before.catch_t,
        after=study.result.catch_t,
    )
    if before.bound_t and not before.proof_keeps_floors and before.bound_t - before.catch_t >= SMALLEST_SHOWN_T:
        most_t = rounded_up(before.bound_t, 1)
        finding += " " + _("Without transfers, no plan catches more than {most:,.1f} t.", most=most_t)
    if before.own_bound is None or study.result.catch_t <= before.own_bound + SMALLEST_SHOWN_T:
        finding += " " + _("It is not proven that this gain takes a transfer.")
    return finding


def _transfer_table(case: Case, study: TransferStudy) -> Table:
    header = [*columns.fishery(case), Column(_("From")), Column(_("To")), Column(_("Quota, t"), Format(3))]
    rows = [
        (*columns.fishery_cells(case, transfer.fishery), transfer.giver, transfer.taker, transfer.quota_t)
        for transfer in study.transfers
    ]
    return Table(_("Recommended transfers"), header, rows, columns.total(header, _moved_t(study)))


def _effect(study: TransferStudy, enterprise: str) -> _Effect:
    before = [use for use in study.before.replay.quotas if use.enterprise == enterprise]
    after = [use for use in study.result.replay.quotas if use.enterprise == enterprise]
    catch_before_t = fsum(use.catch_t for use in before)
    catch_after_t = fsum(use.catch_t for use in after)
    return _Effect(
        quota_before_t=fsum(use.quota_t for use in before),
        quota_after_t=fsum(use.quota_t for use in after),
        catch_before_t=catch_before_t,
        catch_after_t=catch_after_t,
        gain_t=catch_after_t - catch_before_t,
    )


def _effect_table(effects: dict[str, _Effect]) -> Table:
    header = [
        columns.enterprise(),
        Column(_("Before"), TONNES, _("Quota, t")),
        Column(_("After"), TONNES, _("Quota, t")),
        Column(_("Before"), TONNES, _("Catch, t")),
        Column(_("After"), TONNES, _("Catch, t")),
        Column(_("Difference"), TONNES, _("Catch, t"), signed=True),
    ]
    rows = [(enterprise, *effect) for enterprise, effect in effects.items()]
    totals_t = [fsum(column) for column in zip(*effects.values(), strict=True)]
    return Table(_("Each enterprise before and after"), header, rows, columns.total(header, *totals_t))


def _transfers_json(case: Case, study: TransferStudy, effects: dict[str, _Effect]) -> Json:
    return {
        "transfers": [
            {**fishery_json(case.fisheries[fishery]), "from": giver, "to": taker, "tonnes": quota_t}
            for fishery, giver, taker, quota_t in study.transfers
        ],
        "before": outcome_json(study.before),
        "enterprises": [
            {
                "enterprise": enterprise,
                "catch_before_t": rounded(effect.catch_before_t),
                "catch_after_t": rounded(effect.catch_after_t),
            }
            for enterprise, effect in effects.items()
        ],
    }
