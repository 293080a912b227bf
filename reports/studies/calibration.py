"""What a log gives: sheets to copy into a case, the evidence behind them, and how they fared on other days."""

from ...data.schema import CATCH_RATES, CROWDING, RATE_SPREAD, VESSELS
from ...data.tables.labels import MONTHS
from ...language import _
from ...model.studies import BackTest, Calibration, Crowding, Estimate
from ..document import Document
from ..fisheries import species_name
from ..json_report import Json, fishery_json
from ..sections import Block, Curve, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, FINE, SHARE, Column, Format, Row, Table
from ..words import month_names

_FACTOR = Format(3)


def _back_test(test: BackTest | None) -> str:
    if test is None:
        return _("The log is too short to test the fit on days that it has not seen.")
    return _(
        "Back-test: fitted on half of the log and tried on {days:,d} other fishing days, it misses a vessel's catch by "
        "{vessel:.1%} ({plain:.1%} without powers) and the fleet's by {fleet:+.1%}.",
        days=test.days,
        vessel=test.vessel_error,
        plain=test.vessel_error_without_powers,
        fleet=test.fleet_error,
    )


def _crowding_verdict(crowding: Crowding | None) -> str:
    if crowding is None:
        return _(
            "The log has no roads, so it gives no crowding factors. Its rates hold for the crowding that there was; "
            "factors above 1 in a case would add to them."
        )
    if not crowding.is_measured:
        return _(
            "The log cannot tell the factors from flat: it has too few days on which roads of one fishery held "
            "different numbers of vessels. They follow the case, or else the paper, and the rates are set to match."
        )
    if not crowding.falls:
        return _(
            "The log cannot tell the factors from flat: within a day, vessels in more company did not catch "
            "measurably less. That is no proof that a road takes any number of vessels."
        )
    return _("Within a day, vessels in more company caught less, and by more than chance would explain.")


def _interval() -> list[Column]:
    return [Column(name, FINE, _("95 % interval")) for name in (_("from"), _("to"))]


def _factor_table(crowding: Crowding) -> Table:
    heads = [Column(_("Vessels on the road"), COUNT), Column(_("Factor offered"), FINE), Column(_("Raw factor"), FINE)]
    rows = [
        (n, offered, *((raw.value, raw.low, raw.high, raw.days) if raw else (None,) * 4))
        for n, (offered, raw) in enumerate(zip(crowding.offered, crowding.raw, strict=True), 1)
    ]
    note = _(
        "The factors offered are the nearest to the raw ones that never rise. A raw factor has no interval if the "
        "others are measured from it, or if it rests on under five dates."
    )
    return Table(_("Crowding factors"), [*heads, *_interval(), Column(_("Days"), COUNT)], rows, note=note)


def _fishery_cells(found: Calibration, name: str) -> Row:
    own, is_mixed = found.fisheries[name], any(fishery.species for fishery in found.fisheries.values())
    return own.zone, *[species_name(own.species)] * is_mixed


def _by_rate(found: Calibration, title: str, form: Format, *, days: bool) -> Table:
    names = ("zone", "species", "type") if any(own.species for own in found.fisheries.values()) else ("zone", "type")
    heads = [Column(str(CATCH_RATES[name].label)) for name in names]
    heads += [Column(name, form) for name in (month_names() if days else map(str, MONTHS))]
    rows = [
        (*_fishery_cells(found, name), kind, *((rate.days if days else round(rate.value, 2)) or None for rate in rates))
        for (name, kind), rates in found.rates_t.items()
    ]
    return Table(title, heads, rows)


def _sheets_of_a_case(found: Calibration) -> list[Section]:
    tables = {"rates": _by_rate(found, str(CATCH_RATES.label), FINE, days=False)}
    if found.crowding:
        heads = [Column(str(CROWDING["vessels"].label), COUNT), Column(str(CROWDING["factor"].label), _FACTOR)]
        tables["crowding"] = Table(
            str(CROWDING.label), heads, [(n, round(f, 3)) for n, f in enumerate(found.crowding.offered, 1)]
        )
    if found.rate_spreads:
        heads = [Column(str(RATE_SPREAD["zone"].label)), *(Column(str(month), FINE) for month in MONTHS)]
        rows: list[Row] = [
            (zone, *(round(share, 2) for share in shares)) for zone, shares in found.rate_spreads.items()
        ]
        tables["spread"] = Table(str(RATE_SPREAD.label), heads, rows)
    return [Section(key, table.title, [table], in_terminal=key != "crowding") for key, table in tables.items()]


def _power_table(found: Calibration) -> Table:
    heads = [columns.vessel(), Column(_("Type")), Column(str(VESSELS["power"].label).capitalize(), FINE), *_interval()]
    rows = [
        (name, found.types[name], own.value, own.low, own.high, own.days) for name, own in sorted(found.powers.items())
    ]
    note = _("Within a type the mean is 1. A vessel with few days is drawn towards 1.")
    return Table(_("Each vessel's power"), [*heads, Column(_("Days"), COUNT)], rows, note=note)


def _ends(own: Estimate | None) -> Json:
    return {"low": own and own.low, "high": own and own.high, "fishing_days": own.days if own else 0}


def _json(found: Calibration) -> Json:
    crowding = found.crowding or Crowding((), (), falls=False)
    return {
        "rates": [
            {**fishery_json(found.fisheries[name]), "type": kind}
            | dict(zip(("rate_t", "fishing_days", "low_t", "high_t"), map(list, zip(*rates, strict=True)), strict=True))
            for (name, kind), rates in found.rates_t.items()
        ],
        "vessels": [
            {"vessel": v, "type": found.types[v], "power": own.value, **_ends(own)} for v, own in found.powers.items()
        ],
        "crowding": [
            {"vessels": n, "factor": offered, "raw_factor": raw and raw.value, **_ends(raw)}
            for n, (offered, raw) in enumerate(zip(crowding.offered, crowding.raw, strict=True), 1)
        ],
        "crowding_falls": crowding.falls,
        "time_loss": [{"type": kind, "share": s.value, "ground_days": s.days} for kind, s in found.time_loss.items()],
        "rate_spread": [{"zone": zone, "share": list(shares)} for zone, shares in found.rate_spreads.items()],
        "back_test": found.back_test and found.back_test._asdict(),
        "warnings": [*[_crowding_verdict(found.crowding)] * (not crowding.falls), *map(str, found.thin)],
    }


def calibration_document(found: Calibration) -> Document:
    lost = Table(
        _("Lost time"),
        [Column(_("Type")), Column(_("Days with no catch"), SHARE), columns.ground_days()],
        [(kind, loss.value, loss.days) for kind, loss in found.time_loss.items()],
        note=_(
            "These are rows with 0 t, and gaps of up to a week inside a stay. The rates are per fishing day and leave "
            "them out, so enter this share as the type's time_loss."
        ),
    )
    summary: list[Block] = [Paragraph(_back_test(found.back_test), "verdict")]
    is_clear = found.crowding and found.crowding.falls
    summary.append(Paragraph(_crowding_verdict(found.crowding), "plain" if is_clear else "caution"))
    if found.crowding:
        summary += [Curve(factors := _factor_table(found.crowding), dots=2, ends=(3, 4)), factors]
    thin = "\n".join(map(str, found.thin)) or _("Every rate rests on enough days.")
    study = [
        Section(
            "summary",
            _("Summary"),
            [*summary, lost, Paragraph(thin, title=_("Where the log is thin"))],
            _("Rates and factors from the log"),
        ),
        *_sheets_of_a_case(found),
        Section("powers", _("Powers"), [_power_table(found)]),
        Section(
            "counts",
            _("Counts"),
            [_by_rate(found, _("Fishing days behind each rate"), COUNT, days=True)],
            in_terminal=False,
        ),
    ]
    return Document(None, study=study, study_json=_json(found))
