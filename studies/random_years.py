"""The plan's replay under random catch rates and storms. The vessels keep to the plan whatever happens."""

from calendar import monthrange
from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

from ..language import msg
from ..model.case import FORFEIT_UPTAKE, Case
from ..model.errors import NoPlanError
from ..model.plan import Plan
from ..model.problem import Floats
from ..model.rules.hauls import GroundDay
from ..model.rules.replay import TOLERANCE_T, replay
from ..model.studies import QuotaRisk, RiskStudy

PERCENTILES = (10, 50, 90)
_DRAWS_AT_ONCE = 2000


def _storm_chance(case: Case, zone: str) -> Floats:
    """[month] the chance that a day is lost."""
    lengths = [monthrange(case.year, month)[1] for month in range(1, 13)]
    return np.minimum(np.array(case.storm_days.get(zone, (0.0,) * 12)) / lengths, 1.0)


class _Haul(NamedTuple):
    """Ground days that are alike in every draw, but for their storms."""

    quota: int
    month: int
    """From 0."""
    rate_t: float
    """Of a calm day in an average month, if the vessel could freeze it all."""
    cap_t: float


def _haul(case: Case, day: GroundDay, quota: int, storm_chance: float) -> _Haul:
    kind, month = case.type_of(day.vessel), day.day.month
    factor = 1.0 if day.road is None else case.factors[min(day.vessels_on_road, len(case.factors)) - 1]
    rate_t = case.rate_t(day.fishery, kind.name, month, day.road) * case.vessels[day.vessel].power * factor
    # The drawn storms take the place of their part of the lost time.
    fished = (1 - kind.time_loss) / (1 - min(storm_chance, kind.time_loss))
    return _Haul(quota, month - 1, rate_t * fished, case.daily_cap_t(day.vessel) * fished)


class _Zone:
    """The plan's days in all the fisheries of a zone, which share its storms and its luck."""

    def __init__(self, case: Case, zone: str, days: list[tuple[GroundDay, int]], quotas: int) -> None:
        storm = _storm_chance(case, zone)
        self._storm = storm[[case.date_of(day).month - 1 for day in range(case.year_days)]]
        self._sigma = np.sqrt(np.log1p(np.square(case.rate_spreads.get(zone, (0.0,) * 12))))
        hauls: dict[_Haul, Floats] = defaultdict(lambda: np.zeros(case.year_days))
        for day, quota in days:
            hauls[_haul(case, day, quota, storm[day.day.month - 1])][case.day_of(day.day)] += 1
        self._vessels = np.array(list(hauls.values())).reshape(len(hauls), case.year_days).T
        self._month = [haul.month for haul in hauls]
        self._rate_t, self._cap_t = np.array([h.rate_t for h in hauls]), np.array([h.cap_t for h in hauls])
        self._into_quota = np.eye(quotas)[[haul.quota for haul in hauls]]

    def hauled_t(self, year_luck: Floats, correlation: float, chance: np.random.Generator) -> Floats:
        """[draw, quota] before the quotas' cut-off. What multiplies a month's rates is lognormal with mean 1."""
        draws = len(year_luck)
        normal = np.sqrt(correlation) * year_luck + np.sqrt(1 - correlation) * chance.standard_normal((draws, 12))
        calm = chance.random((draws, len(self._storm))) >= self._storm
        luck = np.exp(self._sigma * normal - self._sigma**2 / 2)
        day_t = np.minimum(luck[:, self._month] * self._rate_t, self._cap_t)
        hauled_t: Floats = ((calm @ self._vessels) * day_t) @ self._into_quota
        return hauled_t


def risk(case: Case, plan: Plan, *, draws: int = 1000, seed: int = 0, correlation: float = 0.5) -> RiskStudy:
    """The plan in random years. ``correlation`` is the part of a rate's variance that the whole year shares."""
    replayed = replay(case, plan)
    if not replayed.valid:
        raise NoPlanError(msg("The plan must be mended first. {rule}", rule=replayed.violations[0]))
    index = {(use.enterprise, use.fishery): q for q, use in enumerate(replayed.quotas)}
    past_t = np.zeros(len(index))
    to_come: dict[str, list[tuple[GroundDay, int]]] = {fishery.zone: [] for fishery in case.fisheries.values()}
    for day in replayed.days:
        if (q := index.get((case.vessels[day.vessel].enterprise, day.fishery))) is None:
            continue
        if day.day < (plan.frozen_before or date.min):
            past_t[q] += day.catch_t
        else:
            to_come[day.zone].append((day, q))
    zones = [_Zone(case, zone, days, len(index)) for zone, days in to_come.items()]

    chance, batches = np.random.default_rng(seed), []
    left_t = np.maximum(np.array([case.cap_t(*key) for key in index]) - past_t, 0.0)
    for first in range(0, draws, _DRAWS_AT_ONCE):
        year_luck = chance.standard_normal((min(_DRAWS_AT_ONCE, draws - first), 1))
        hauled_t = sum(zone.hauled_t(year_luck, correlation, chance) for zone in zones)
        batches.append(past_t + np.minimum(hauled_t, left_t))
    catch_t = np.concatenate(batches)

    def percentiles(catches_t: Floats) -> tuple[float, ...]:
        return tuple(np.percentile(catches_t, PERCENTILES).tolist())

    def chance_of(q: int, uptake: float) -> float:
        return float(np.mean(catch_t[:, q] >= uptake * replayed.quotas[q].quota_t - TOLERANCE_T))

    quotas = [
        QuotaRisk(
            *key,
            replayed.quotas[q].catch_t,
            percentiles(catch_t[:, q]),
            chance_of(q, case.target_low),
            chance_of(q, FORFEIT_UPTAKE),
        )
        for key, q in index.items()
    ]
    totals_t = catch_t.sum(axis=1)
    return RiskStudy(
        replay=replayed,
        catches_t=tuple(totals_t.tolist()),
        percentiles_t=percentiles(totals_t),
        quotas=tuple(quotas),
        seed=seed,
        correlation=correlation,
    )
