"""Reports what a log gives: sheets to copy into a case, the evidence behind them, and how they fared on other days."""

from collections.abc import Callable

from ...data.schema import CATCH_RATES, CROWDING, RATE_SPREAD, VESSELS
from ...data.tables.labels import MONTHS
from ...language import _
from ...model.studies import BackTest, Calibration, Crowding, Estimate
from ..document import Document
from ..fisheries import species_name
from ..json_report import Json, fishery_json
from ..sections import Block, Curve, Dots, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, FINE, SHARE, Column, Format, Row, Table
from ..words import month_names

_FACTOR_FORMAT = Format(3)


def _back_test_verdict(test: BackTest | None) -> str:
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


def _evidence_columns() -> list[Column]:
    """Return the columns that follow an estimate: its interval, and the days behind it."""
    interval = _("95 % interval")
    return [Column(_("from"), FINE, interval), Column(_("to"), FINE, interval), Column(_("Days"), COUNT)]


def _estimate_cells(estimate: Estimate | None) -> Row:
    if estimate is None:
        return None, None, None, None
    return estimate.value, estimate.low, estimate.high, estimate.days


def _factor_curve(crowding: Crowding) -> Curve:
    """Draw the factors offered as a line, and the raw ones as dots with their intervals."""
    header = [
        Column(_("Vessels on the road"), COUNT),
        Column(_("Factor offered"), FINE),
        Column(_("Raw factor"), FINE),
        *_evidence_columns(),
    ]
    factors = zip(crowding.offered, crowding.raw, strict=True)
    rows = [(vessels, offered, *_estimate_cells(raw)) for vessels, (offered, raw) in enumerate(factors, 1)]
    note = _(
        "The factors offered are the nearest to the raw ones that never rise. A raw factor has no interval if the "
        "others are measured from it, or if it rests on under five dates."
    )
    table = Table(_("Crowding factors"), header, rows, note=note)
    return Curve(table, Dots(value_column=2, low_column=3, high_column=4))


def _monthly_table(
    calibration: Calibration, title: str, month_columns: list[Column], value_of: Callable[[Estimate], float]
) -> Table:
    """Make a row for each fishery and type, with ``value_of`` its rate under each month. Zeros are left empty."""
    has_species = any(fishery.species for fishery in calibration.fisheries.values())
    key_names = ("zone", "species", "type") if has_species else ("zone", "type")
    key_columns = [Column(str(CATCH_RATES[name].label)) for name in key_names]
    rows = []
    for (name, vessel_type), rates in calibration.rates_t.items():
        fishery = calibration.fisheries[name]
        fishery_cells = [fishery.zone, species_name(fishery.species)] if has_species else [fishery.zone]
        rows.append((*fishery_cells, vessel_type, *(value_of(rate) or None for rate in rates)))
    return Table(title, key_columns + month_columns, rows)


def _case_sheets(calibration: Calibration) -> list[Section]:
    """Make the sheets that can be copied into a case as they are."""
    month_columns = [Column(str(month), FINE) for month in MONTHS]
    rates = _monthly_table(calibration, str(CATCH_RATES.label), month_columns, lambda rate: round(rate.value, 2))
    sections = [Section("rates", rates.title, [rates])]
    rows: list[Row]
    if calibration.crowding:
        header = [Column(str(CROWDING["vessels"].label), COUNT), Column(str(CROWDING["factor"].label), _FACTOR_FORMAT)]
        rows = [(vessels, round(factor, 3)) for vessels, factor in enumerate(calibration.crowding.offered, 1)]
        factors = Table(str(CROWDING.label), header, rows)
        sections.append(Section("crowding", factors.title, [factors], in_terminal=False))
    if calibration.rate_spreads:
        header = [Column(str(RATE_SPREAD["zone"].label)), *month_columns]
        rows = [(zone, *(round(share, 2) for share in shares)) for zone, shares in calibration.rate_spreads.items()]
        spreads = Table(str(RATE_SPREAD.label), header, rows)
        sections.append(Section("spread", spreads.title, [spreads]))
    return sections


def _power_table(calibration: Calibration) -> Table:
    power_column = Column(str(VESSELS["power"].label).capitalize(), FINE)
    header = [columns.vessel(), Column(_("Type")), power_column, *_evidence_columns()]
    rows = [
        (vessel, calibration.types[vessel], *_estimate_cells(power))
        for vessel, power in sorted(calibration.powers.items())
    ]
    note = _("Within a type the mean is 1. A vessel with few days is drawn towards 1.")
    return Table(_("Each vessel's power"), header, rows, note=note)


def _lost_time_table(calibration: Calibration) -> Table:
    header = [Column(_("Type")), Column(_("Days with no catch"), SHARE), columns.ground_days()]
    rows = [(vessel_type, loss.value, loss.days) for vessel_type, loss in calibration.time_loss.items()]
    note = _(
        "These are rows with 0 t, and gaps of up to a week inside a stay. The rates are per fishing day and leave "
        "them out, so enter this share as the type's time_loss."
    )
    return Table(_("Lost time"), header, rows, note=note)


def _day_count_table(calibration: Calibration) -> Table:
    month_columns = [Column(name, COUNT) for name in month_names()]
    return _monthly_table(calibration, _("Fishing days behind each rate"), month_columns, lambda rate: rate.days)


def _summary(calibration: Calibration) -> list[Block]:
    crowding = calibration.crowding
    blocks: list[Block] = [
        Paragraph(_back_test_verdict(calibration.back_test), "verdict"),
        Paragraph(_crowding_verdict(crowding), "plain" if crowding and crowding.falls else "caution"),
    ]
    if crowding:
        curve = _factor_curve(crowding)
        blocks += [curve, curve.table]
    thin_spots = "\n".join(map(str, calibration.thin)) or _("Every rate rests on enough days.")
    return [*blocks, _lost_time_table(calibration), Paragraph(thin_spots, title=_("Where the log is thin"))]


def _evidence_json(estimate: Estimate | None) -> Json:
    if estimate is None:
        return {"low": None, "high": None, "fishing_days": 0}
    return {"low": estimate.low, "high": estimate.high, "fishing_days": estimate.days}


def _rates_json(calibration: Calibration) -> list[Json]:
    return [
        {
            **fishery_json(calibration.fisheries[fishery]),
            "type": vessel_type,
            "rate_t": [rate.value for rate in rates],
            "fishing_days": [rate.days for rate in rates],
            "low_t": [rate.low for rate in rates],
            "high_t": [rate.high for rate in rates],
        }
        for (fishery, vessel_type), rates in calibration.rates_t.items()
    ]


def _crowding_json(crowding: Crowding) -> list[Json]:
    factors = zip(crowding.offered, crowding.raw, strict=True)
    return [
        {"vessels": vessels, "factor": offered, "raw_factor": raw.value if raw else None, **_evidence_json(raw)}
        for vessels, (offered, raw) in enumerate(factors, 1)
    ]


def _calibration_json(calibration: Calibration) -> Json:
    crowding = calibration.crowding
    crowding_falls = crowding.falls if crowding else False
    warnings = [str(message) for message in calibration.thin]
    if not crowding_falls:
        warnings.insert(0, _crowding_verdict(crowding))
    return {
        "rates": _rates_json(calibration),
        "vessels": [
            {"vessel": vessel, "type": calibration.types[vessel], "power": power.value, **_evidence_json(power)}
            for vessel, power in calibration.powers.items()
        ],
        "crowding": _crowding_json(crowding) if crowding else [],
        "crowding_falls": crowding_falls,
        "time_loss": [
            {"type": vessel_type, "share": loss.value, "ground_days": loss.days}
            for vessel_type, loss in calibration.time_loss.items()
        ],
        "rate_spread": [{"zone": zone, "share": list(shares)} for zone, shares in calibration.rate_spreads.items()],
        "back_test": calibration.back_test._asdict() if calibration.back_test else None,
        "warnings": warnings,
    }


def calibration_document(calibration: Calibration) -> Document:
    sections = [
        Section("summary", _("Summary"), _summary(calibration), _("Rates and factors from the log")),
        *_case_sheets(calibration),
        Section("powers", _("Powers"), [_power_table(calibration)]),
        Section("counts", _("Counts"), [_day_count_table(calibration)], in_terminal=False),
    ]
    return Document(None, study=sections, study_json=_calibration_json(calibration))
