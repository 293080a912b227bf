"""The CatchRates and Crowding sheets that a log gives, ready to be copied into a case, and the counts behind them."""

from collections.abc import Mapping, Sequence

from ...data.schema import CATCH_RATES, CROWDING
from ...data.tables.labels import MONTHS
from ...language import _
from ...model.events import Actual
from ...model.studies import Calibration
from ..document import Document
from ..fisheries import species_name
from ..json_report import fishery_json
from ..sections import Block, Paragraph, Section
from ..tables import columns
from ..tables.table import COUNT, FINE, SHARE, Column, Format, Row, Table
from ..words import month_names


def _sheets_of_a_case(found: Calibration, names: Sequence[str], cells: Mapping[tuple[str, str], Row]) -> list[Section]:
    rates = Table(
        str(CATCH_RATES.label),
        [*(Column(str(CATCH_RATES[name].label)) for name in names), *(Column(str(m), FINE) for m in MONTHS)],
        [(*cells[key], *(round(rate.value, 2) or None for rate in months)) for key, months in found.rates_t.items()],
    )
    crowding = Table(
        str(CROWDING.label),
        [Column(str(CROWDING["vessels"].label), COUNT), Column(str(CROWDING["factor"].label), Format(3))],
        [(vessels, round(factor.value, 3)) for vessels, factor in enumerate(found.factors, 1)],
    )
    return [Section("rates", rates.title, [rates]), Section("crowding", crowding.title, [crowding])]


def calibration_document(found: Calibration, log: Sequence[Actual]) -> Document:
    """``log`` says which zone and species each fishery is."""
    fisheries = {row.fishery: row for row in log}
    mixed = any(row.species for row in fisheries.values())
    cells: dict[tuple[str, str], Row] = {
        (name, kind): (fisheries[name].zone, *([species_name(fisheries[name].species)] if mixed else []), kind)
        for name, kind in found.rates_t
    }
    rate_counts = Table(
        _("Fishing days behind each rate"),
        [
            columns.zone(),
            *([columns.species()] if mixed else []),
            Column(_("Type")),
            *(Column(name, COUNT) for name in month_names()),
        ],
        [(*cells[key], *(rate.days or None for rate in months)) for key, months in found.rates_t.items()],
    )
    factor_counts = Table(
        _("Fishing days behind each factor"),
        [Column(_("Vessels on the road"), COUNT), Column(_("Days"), COUNT)],
        [(vessels, factor.days) for vessels, factor in enumerate(found.factors, 1)],
    )
    lost = Table(
        _("Lost time"),
        [Column(_("Type")), Column(_("Days with no catch"), SHARE), columns.ground_days()],
        [(kind, *loss) for kind, loss in found.time_loss.items()],
        note=_("The rates are per fishing day and leave these days out. Enter this share as the type's time_loss."),
    )
    warnings = [str(warning) for warning in found.warnings]
    notes: list[Block] = [
        lost,
        Paragraph("\n".join(warnings) or _("Every figure rests on enough days."), title=_("Where the log is thin")),
    ]
    content = {
        "rates": [
            {
                **fishery_json(fisheries[name]),
                "type": kind,
                "rate_t": [r.value for r in months],
                "fishing_days": [r.days for r in months],
            }
            for (name, kind), months in found.rates_t.items()
        ],
        "crowding": [{"vessels": n, "factor": f.value, "fishing_days": f.days} for n, f in enumerate(found.factors, 1)],
        "time_loss": [{"type": kind, "share": s.value, "ground_days": s.days} for kind, s in found.time_loss.items()],
        "warnings": warnings,
    }
    study = [
        Section("summary", _("Summary"), notes, _("Rates and factors from the log")),
        *_sheets_of_a_case(found, ("zone", "species", "type") if mixed else ("zone", "type"), cells),
        Section("counts", _("Counts"), [rate_counts, factor_counts], _("The days behind each figure")),
    ]
    return Document(None, study=study, study_json=content)
