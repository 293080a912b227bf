"""A copy of a case with a calibration's figures in place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...language import Message, _, msg
from ...model.case import Case
from ...model.studies import Calibration

_LEAST_DAYS = 5
"""A rate or a share of lost time with fewer days behind it does not replace the case's own."""


class Calibrated(NamedTuple):
    case: Case
    left_out: tuple[Message, ...]


def _left_out(case: Case, found: Calibration) -> Iterator[Message]:
    for (fishery, kind), rates in found.rates_t.items():
        if fishery not in case.fisheries or kind not in case.types:
            yield msg(
                "The case lacks {fishery} or the type {type}, so those rates are left out.", fishery=fishery, type=kind
            )
        elif any(0 < rate.days < _LEAST_DAYS for rate in rates):
            yield msg(
                "{fishery}, {type}: months with under {least} days keep the case's rates.",
                fishery=fishery,
                type=kind,
                least=_LEAST_DAYS,
            )
    if fisheries := {key[0] for key in case.road_rates_t if (key[0], key[2]) in found.rates_t}:
        yield msg(
            "Rates for single roads stay as they were, and still replace the new ones: {names}.",
            names=", ".join(sorted(fisheries)),
        )
    if vessels := [
        name for name in found.powers if name not in case.vessels or case.vessels[name].type != found.types[name]
    ]:
        yield msg(
            "These vessels are not in the case, or have another type there, so their powers are left out: {names}.",
            names=", ".join(vessels),
        )


def calibrated(case: Case, found: Calibration) -> Calibrated:
    """``found`` must have been fitted with this case. What the log does not show stays as the case has it."""
    rates_t = dict(case.rates_t)
    for key, rates in found.rates_t.items():
        if key[0] in case.fisheries and key[1] in case.types and any(rate.days >= _LEAST_DAYS for rate in rates):
            pairs = zip(rates, rates_t.get(key, (0.0,) * 12), strict=True)
            rates_t[key] = tuple(
                min(1000.0, round(new.value, 2)) if new.days >= _LEAST_DAYS else old for new, old in pairs
            )
    lost = {
        name: min(0.99, round(own.value, 3))
        for name, own in found.time_loss.items()
        if own.value and own.days >= _LEAST_DAYS
    }
    powers = {name: round(own.value, 3) for name, own in found.powers.items()}
    crowding, zones = found.crowding, {fishery.zone for fishery in case.fisheries.values()}
    measured = crowding.offered[: len(case.factors)] if crowding and crowding.is_measured else ()
    spreads = {
        zone: tuple(round(share, 2) for share in own) for zone, own in found.rate_spreads.items() if zone in zones
    }
    note = _("Rates, powers and lost time are calibrated from a log, as far as it shows them.")
    new = replace(
        case,
        rates_t=rates_t,
        factors=tuple(round(factor, 3) for factor in measured) or case.factors,
        types={name: replace(kind, time_loss=lost.get(name, kind.time_loss)) for name, kind in case.types.items()},
        vessels={
            name: replace(own, power=powers[name]) if name in powers and found.types[name] == own.type else own
            for name, own in case.vessels.items()
        },
        rate_spreads={**case.rate_spreads, **spreads},
        note=case.note if note in case.note else f"{case.note}\n{note}".strip(),
    )
    return Calibrated(new, tuple(_left_out(case, found)))
