"""Reports the recommended transfers, and what they do for each enterprise."""

from math import fsum
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.studies import TransferStudy
from ..document import Document
from ..json_report import Json, fishery_json, outcome_json, rounded
from ..money import margin_name, money_text
from ..sections import Block, Paragraph, Section
from ..sums import enterprises
from ..tables import columns
from ..tables.accounts import vessel_accounts
from ..tables.table import COUNT, TONNES, Column, Format, Table
from ..words import SMALLEST_SHOWN_T, rounded_up


class _Effect(NamedTuple):
    """What the transfers do for one enterprise. The fields are in the order of the table's columns."""

    quota_before_t: float
    quota_after_t: float
    catch_before_t: float
    catch_after_t: float
    gain_t: float
    margin_before: float
    margin_after: float
    gain: float


def transfers_document(case: Case, study: TransferStudy) -> Document:
    """Report the transfers. ``case`` has the quotas as they were; the document's plan is that of the new ones."""
    effects = {enterprise: _effect(case, study, enterprise) for enterprise in enterprises(case)}
    blocks: list[Block] = [
        Paragraph(_margin_finding(case, study) if study.result.for_profit else _finding(study), "verdict")
    ]
    if study.transfers:
        advice = _("This is advice. The law decides whether and how a quota can be transferred.")
        blocks += [_transfer_table(case, study), Paragraph(advice, "caution")]
    blocks.append(_effect_table(case, effects, for_profit=study.result.for_profit))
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


def _margin_finding(case: Case, study: TransferStudy) -> str:
    if not study.transfers:
        return _("No transfer was found that adds to the margin.")
    before, after = study.before, study.result
    sentences = [
        _(
            "Moving {moved:,.1f} t of quota raises the margin by {gain}, to {after} ({change:+,.1f} t of catch).",
            moved=_moved_t(study),
            gain=money_text(case, after.value - before.value),
            after=money_text(case, after.value),
            change=after.catch_t - before.catch_t,
        ),
        _("What the takers would pay for the quota is not counted."),
    ]
    if before.own_bound is None or after.value <= before.own_bound + 1:
        sentences.append(_("It is not proven that this gain takes a transfer."))
    return " ".join(sentences)


def _transfer_table(case: Case, study: TransferStudy) -> Table:
    header = [*columns.fishery(case), Column(_("From")), Column(_("To")), Column(_("Quota, t"), Format(3))]
    rows = [
        (*columns.fishery_cells(case, transfer.fishery), transfer.giver, transfer.taker, transfer.quota_t)
        for transfer in study.transfers
    ]
    return Table(_("Recommended transfers"), header, rows, columns.total(header, _moved_t(study)))


def _margin_of(case: Case, result: Result, enterprise: str) -> float:
    accounts = vessel_accounts(case, result.replay).items()
    return fsum(account.margin for vessel, account in accounts if case.vessels[vessel].enterprise == enterprise)


def _effect(case: Case, study: TransferStudy, enterprise: str) -> _Effect:
    before = [use for use in study.before.replay.quotas if use.enterprise == enterprise]
    after = [use for use in study.result.replay.quotas if use.enterprise == enterprise]
    catch_before_t = fsum(use.catch_t for use in before)
    catch_after_t = fsum(use.catch_t for use in after)
    margin_before = _margin_of(case, study.before, enterprise) if case.has_prices else 0.0
    margin_after = _margin_of(case, study.result, enterprise) if case.has_prices else 0.0
    return _Effect(
        quota_before_t=fsum(use.quota_t for use in before),
        quota_after_t=fsum(use.quota_t for use in after),
        catch_before_t=catch_before_t,
        catch_after_t=catch_after_t,
        gain_t=catch_after_t - catch_before_t,
        margin_before=margin_before,
        margin_after=margin_after,
        gain=margin_after - margin_before,
    )


def _effect_table(case: Case, effects: dict[str, _Effect], *, for_profit: bool) -> Table:
    header = [
        columns.enterprise(),
        Column(_("Before"), TONNES, _("Quota, t")),
        Column(_("After"), TONNES, _("Quota, t")),
        Column(_("Before"), TONNES, _("Catch, t")),
        Column(_("After"), TONNES, _("Catch, t")),
        Column(_("Difference"), TONNES, _("Catch, t"), signed=True),
    ]
    if for_profit:
        margin = margin_name(case)
        header += [Column(_("Before"), COUNT, margin), Column(_("After"), COUNT, margin)]
        header.append(Column(_("Difference"), COUNT, margin, signed=True))
    rows = [(enterprise, *effect)[: len(header)] for enterprise, effect in effects.items()]
    totals = [fsum(column) for column in zip(*effects.values(), strict=True)][: len(header) - 1]
    return Table(_("Each enterprise before and after"), header, rows, columns.total(header, *totals))


def _effect_json(case: Case, enterprise: str, effect: _Effect) -> Json:
    content = {
        "enterprise": enterprise,
        "catch_before_t": rounded(effect.catch_before_t),
        "catch_after_t": rounded(effect.catch_after_t),
    }
    if case.has_prices:
        content.update(margin_before=rounded(effect.margin_before), margin_after=rounded(effect.margin_after))
    return content


def _transfers_json(case: Case, study: TransferStudy, effects: dict[str, _Effect]) -> Json:
    return {
        "transfers": [
            {**fishery_json(case.fisheries[fishery]), "from": giver, "to": taker, "tonnes": quota_t}
            for fishery, giver, taker, quota_t in study.transfers
        ],
        "before": outcome_json(study.before),
        "enterprises": [_effect_json(case, enterprise, effect) for enterprise, effect in effects.items()],
    }
