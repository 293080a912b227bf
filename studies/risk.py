"""The plan's replay under random catch rates and storms. The vessels keep to the plan whatever happens."""

from calendar import monthrange
from datetime import date

import numpy as np

from ..language import msg
from ..model.case import FORFEIT_UPTAKE, Case
from ..model.errors import NoPlanError
from ..model.plan import Plan
from ..model.problem import Floats
from ..model.rules.replay import TOLERANCE_T, replay
from ..model.studies import QuotaRisk, RiskStudy

PERCENTILES = (10, 50, 90)
_DRAWS_AT_ONCE = 2000


def _storm_chance(case: Case, zone: str) -> Floats:
    """[month] the chance that a day is lost."""
    lengths = [monthrange(case.year, month)[1] for month in range(1, 13)]
    return np.minimum(np.array(case.storm_days.get(zone, (0.0,) * 12)) / lengths, 1.0)


def _luck(case: Case, zone: str, year_luck: Floats, correlation: float, chance: np.random.Generator) -> Floats:
    """[draw, day] what multiplies the catch of every vessel in the zone. The rate's part is lognormal with mean 1."""
    month = np.array([case.date_of(day).month - 1 for day in range(case.year_days)])
    sigma = np.sqrt(np.log1p(np.square(case.rate_spreads.get(zone, (0.0,) * 12))))
    normal = np.sqrt(correlation) * year_luck + np.sqrt(1 - correlation) * chance.standard_normal((len(year_luck), 12))
    calm = chance.random((len(year_luck), case.year_days)) >= _storm_chance(case, zone)[month]
    return np.exp(sigma * normal - sigma**2 / 2)[:, month] * calm


def assess_risk(case: Case, plan: Plan, *, draws: int = 1000, seed: int = 0, correlation: float = 0.5) -> RiskStudy:
    """``correlation`` is the part of a rate's variance that all zones and months of a year share."""
    replayed = replay(case, plan)
    if not replayed.valid:
        raise NoPlanError(msg("The plan must be mended first. {rule}", rule=replayed.violations[0]))
    index = {(use.enterprise, use.zone): q for q, use in enumerate(replayed.quotas)}
    storm = {zone: _storm_chance(case, zone) for zone in case.zones}
    past_t, calm_day_t = np.zeros(len(index)), {zone: np.zeros((case.year_days, len(index))) for zone in case.zones}
    for day in replayed.days:
        if (q := index.get((case.vessels[day.vessel].enterprise, day.zone))) is None:
            continue
        if day.day < (plan.frozen_before or date.min):
            past_t[q] += day.catch_t
        else:  # the drawn storms take the place of their part of the lost time
            in_storms = min(storm[day.zone][day.day.month - 1], case.type_of(day.vessel).time_loss)
            calm_day_t[day.zone][case.day_of(day.day), q] += day.possible_t / (1 - in_storms)

    chance, batches = np.random.default_rng(seed), []
    left_t = np.maximum(np.array([case.cap_t(*key) for key in index]) - past_t, 0.0)
    for first in range(0, draws, _DRAWS_AT_ONCE):
        year_luck = chance.standard_normal((min(_DRAWS_AT_ONCE, draws - first), 1))
        hauled_t = sum(_luck(case, zone, year_luck, correlation, chance) @ calm_day_t[zone] for zone in case.zones)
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
