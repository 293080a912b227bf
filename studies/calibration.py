"""Catch rates and crowding factors from a log of daily catches: tonnes = rate(fishery, type, month) × factor(n).

A row with no catch is a lost day. It counts among the vessels on its road, as in a plan, and towards the lost time, but
not towards the rate, which is per fishing day. So lost time is counted once. A row without a road has factor 1.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..language import Message, msg
from ..model.case import PAPER_FACTORS
from ..model.errors import UsageError
from ..model.events import Actual
from ..model.problem import Flags, Floats, Ints
from ..model.studies import Calibration, Estimate

THIN = 30
"""With fewer rows than this behind it, a figure gets a warning."""
_ANCHOR = 3
"""The number of vessels at which the paper's factor is 1."""


def _numbered(keys: Sequence[Hashable]) -> Ints:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _paper_factor(vessels: int) -> float:
    """Past the paper's table, the road's total stays as it is."""
    known = min(vessels, len(PAPER_FACTORS))
    return PAPER_FACTORS[known - 1] * known / vessels


def _comparable(cell: Ints, level: Ints, anchor: int) -> Flags:
    """The rows that tell one crowding level from another, in a chain that reaches the anchor."""
    pairs = np.unique(np.column_stack([cell, level]), axis=0)
    mixed = np.bincount(pairs[:, 0])[cell] > 1
    rows = mixed & (level == anchor)
    while (wider := mixed & np.isin(level, level[np.isin(cell, cell[rows])])).sum() > rows.sum():
        rows = wider
    return rows


def _factors(cell: Ints, level: Ints, catch_t: Floats, levels: int) -> tuple[Estimate, ...]:
    """Days are compared only within a cell, so a rich month that draws a crowd is not put down to crowding."""
    if not len(level):
        return tuple(Estimate(_paper_factor(vessels), 0) for vessels in range(1, levels + 1))
    candidates = [_ANCHOR, *(n for n, _count in Counter(level.tolist()).most_common())]
    anchor = next((n for n in candidates if _comparable(cell, level, n).sum() >= THIN), candidates[1])
    rows = _comparable(cell, level, anchor)
    cell, level, catch_t = _numbered(cell[rows].tolist()), level[rows], catch_t[rows]
    counts = np.bincount(level, minlength=levels + 1)
    factor = np.array([1.0, *map(_paper_factor, range(1, levels + 1))])
    for _round in range(500 if rows.any() else 0):
        rate_t = np.bincount(cell, catch_t) / np.bincount(cell, factor[level])
        fitted = np.bincount(level, catch_t, levels + 1) / np.maximum(
            np.bincount(level, rate_t[cell], levels + 1), 1e-12
        )
        before, factor = factor, np.where(counts > 0, fitted * _paper_factor(anchor) / fitted[anchor], factor)
        if np.allclose(before, factor, rtol=1e-9):
            break
    return tuple(Estimate(float(f), int(count)) for f, count in zip(factor[1:], counts[1:], strict=True))


def _warnings(found: Calibration) -> Iterator[Message]:
    for (fishery, kind), rates in found.rates_t.items():
        if months := ", ".join(str(month) for month, rate in enumerate(rates, 1) if 0 < rate.days < THIN):
            text = msg(
                "{zone}, {type}: under {least} fishing days in months {months}.",
                zone=fishery,
                type=kind,
                least=THIN,
                months=months,
            )
            yield text
    for vessels, factor in enumerate(found.factors, 1):
        if not factor.days:
            yield msg("The log says nothing of {vessels} on a road, so that factor follows the paper.", vessels=vessels)
        elif factor.days < THIN:
            yield msg("The factor for {vessels} on a road rests on under {least} days.", vessels=vessels, least=THIN)
    if not any(loss.value for loss in found.time_loss.values()):
        yield msg(
            "The log has no rows with 0 t, so it does not show lost time. If its figures are averages that include "
            "lost days, set time_loss to 0; if lost days are left out, keep your time_loss."
        )


def calibrate(log: Sequence[Actual], types: Mapping[str, str]) -> Calibration:
    """``types`` gives each vessel's type."""
    fishing = [row for row in log if row.catch_t > 0]
    if not fishing:
        raise UsageError(msg("The log has no day with a catch."))
    on_road = Counter[Hashable]((row.day, row.fishery, row.road) for row in log if row.road is not None)
    level = np.array([on_road[row.day, row.fishery, row.road] for row in fishing])  # 0 without a road
    catch_t = np.array([row.catch_t for row in fishing])
    keys = [(row.fishery, types[row.vessel], row.day.month) for row in fishing]
    by_year = _numbered([(*key, row.day.year) for key, row in zip(keys, fishing, strict=True)])
    crowded, levels = level > 0, max([len(PAPER_FACTORS), *on_road.values()])
    factors = _factors(by_year[crowded], level[crowded], catch_t[crowded], levels)

    # Years count alike, or good ones, which draw more vessels, would lift the mean. Only a thin one counts for less.
    counts = np.bincount(by_year)
    yearly_t = np.bincount(by_year, catch_t) / np.bincount(by_year, np.array([1.0, *(f.value for f in factors)])[level])
    cell, weight = _numbered(keys), (np.minimum(counts, THIN) / counts)[by_year]
    rates = np.bincount(cell, weight * yearly_t[by_year]) / np.bincount(cell, weight)
    known = dict(zip(dict.fromkeys(keys), map(Estimate, rates.tolist(), np.bincount(cell).tolist()), strict=True))
    rows, fished = Counter(types[row.vessel] for row in log), Counter(kind for _fishery, kind, _month in keys)
    found = Calibration(
        rates_t={
            key[:2]: tuple(known.get((*key[:2], m), Estimate(0.0, 0)) for m in range(1, 13)) for key in sorted(known)
        },
        factors=factors,
        time_loss={kind: Estimate(1 - fished[kind] / count, count) for kind, count in sorted(rows.items())},
        warnings=(),
    )
    return replace(found, warnings=tuple(_warnings(found)))
