"""Replays a plan under random catch rates and storms. The vessels keep to the plan whatever happens."""

from calendar import monthrange
from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from ..language import msg
from ..model.case import FORFEIT_UPTAKE, Case
from ..model.errors import NoPlanError, UsageError
from ..model.objective import Objective
from ..model.plan import Plan
from ..model.problem import Floats
from ..model.rules.hauls import GroundDay, crowding_factor
from ..model.rules.replay import TOLERANCE_T, QuotaUse, Replay, replay
from ..model.situation import Situation, inherited_objective
from ..model.studies import QuotaRisk, RiskStudy

PERCENTILES = (10, 50, 90)
_DRAWS_AT_ONCE = 2000
"""Drawing in batches keeps the memory small."""


class _QuotaDay(NamedTuple):
    """A ground day, and the number of the quota that its catch counts against."""

    ground_day: GroundDay
    quota: int


class _Haul(NamedTuple):
    """Ground days that are alike in every draw, but for their storms."""

    quota: int
    month: int
    """It counts from 0."""
    rate_t: float
    """The catch of a calm day in an average month, if the vessel could freeze it all."""
    cap_t: float


def _storm_chances(case: Case, zone: str) -> Floats:
    """Return, for each month, the chance that a day is lost."""
    month_days = [monthrange(case.year, month)[1] for month in range(1, 13)]
    return np.minimum(np.array(case.storm_days.get(zone, (0.0,) * 12)) / month_days, 1.0)


def _haul(case: Case, day: GroundDay, quota: int, storm_chances: Floats) -> _Haul:
    vessel_type = case.type_of(day.vessel)
    month = day.day.month
    factor = crowding_factor(case, day.road, day.vessels_on_road)
    rate_t = case.rate_t(day.fishery, vessel_type.name, month, day.road) * case.vessels[day.vessel].power * factor
    # The drawn storms take the place of their part of the lost time.
    lost_to_storms = min(storm_chances[month - 1], vessel_type.time_loss)
    share_fished = (1 - vessel_type.time_loss) / (1 - lost_to_storms)
    return _Haul(quota, month - 1, rate_t * share_fished, case.daily_cap_t(day.vessel) * share_fished)


class _Zone:
    """The plan's days in all the fisheries of a zone, which share its storms and its random rates."""

    def __init__(self, case: Case, zone: str, days: list[_QuotaDay], quotas: int) -> None:
        storm_chances = _storm_chances(case, zone)
        month_of_day = [case.date_of(day).month - 1 for day in range(case.year_days)]
        self._storm_chance = storm_chances[month_of_day]  # [day]
        spreads = case.rate_spreads.get(zone, (0.0,) * 12)
        self._sigma = np.sqrt(np.log1p(np.square(spreads)))  # [month] of the lognormal with that spread

        hauls: dict[_Haul, Floats] = defaultdict(lambda: np.zeros(case.year_days))
        for ground_day, quota in days:
            hauls[_haul(case, ground_day, quota, storm_chances)][case.day_of(ground_day.day)] += 1
        self._vessels = np.array(list(hauls.values())).reshape(len(hauls), case.year_days).T  # [day, haul]
        self._month = [haul.month for haul in hauls]
        self._rate_t = np.array([haul.rate_t for haul in hauls])
        self._cap_t = np.array([haul.cap_t for haul in hauls])
        self._into_quota = np.eye(quotas)[[haul.quota for haul in hauls]]  # [haul, quota]

    def hauled_t(self, year_normal: Floats, correlation: float, generator: np.random.Generator) -> Floats:
        """Draw the catch before the quotas' cut-off, as [draw, quota].

        What multiplies a month's rates is lognormal with mean 1. ``year_normal`` is its part that all zones share.
        """
        draws = len(year_normal)
        month_normal = generator.standard_normal((draws, 12))
        normal = np.sqrt(correlation) * year_normal + np.sqrt(1 - correlation) * month_normal
        rate_factor = np.exp(self._sigma * normal - self._sigma**2 / 2)
        calm_day_t = np.minimum(rate_factor[:, self._month] * self._rate_t, self._cap_t)
        is_calm = generator.random((draws, len(self._storm_chance))) >= self._storm_chance
        calm_vessel_days = is_calm @ self._vessels
        hauled_t: Floats = (calm_vessel_days * calm_day_t) @ self._into_quota
        return hauled_t


def _draw_catches_t(case: Case, replayed: Replay, today: date, draws: int, seed: int, correlation: float) -> Floats:
    """Draw the catch after the cut-off, as [draw, quota]. The days before ``today`` keep their catch."""
    quota_numbers = {(use.enterprise, use.fishery): number for number, use in enumerate(replayed.quotas)}
    past_t = np.zeros(len(quota_numbers))
    days_to_come: dict[str, list[_QuotaDay]] = {fishery.zone: [] for fishery in case.fisheries.values()}
    for day in replayed.catches:
        quota = quota_numbers.get((case.vessels[day.vessel].enterprise, day.fishery))
        if quota is None:
            continue
        if day.day < today:
            past_t[quota] += day.catch_t
        else:
            days_to_come[day.zone].append(_QuotaDay(day, quota))
    zones = [_Zone(case, zone, days, len(quota_numbers)) for zone, days in days_to_come.items()]
    caps_t = np.array([case.cap_t(use.enterprise, use.fishery) for use in replayed.quotas])
    left_t = np.maximum(caps_t - past_t, 0.0)

    generator = np.random.default_rng(seed)
    batches = []
    for drawn in range(0, draws, _DRAWS_AT_ONCE):
        year_normal = generator.standard_normal((min(_DRAWS_AT_ONCE, draws - drawn), 1))
        hauled_t = sum(zone.hauled_t(year_normal, correlation, generator) for zone in zones)
        batches.append(past_t + np.minimum(hauled_t, left_t))
    return np.concatenate(batches)


def _percentiles(draws: Floats) -> tuple[float, ...]:
    return tuple(np.percentile(draws, PERCENTILES).tolist())


def _quota_risk(case: Case, use: QuotaUse, catches_t: Floats) -> QuotaRisk:
    def chance_of(uptake: float) -> float:
        return float(np.mean(catches_t >= uptake * use.quota_t - TOLERANCE_T))

    return QuotaRisk(
        enterprise=use.enterprise,
        fishery=use.fishery,
        planned_t=use.catch_t,
        percentiles_t=_percentiles(catches_t),
        chance_of_target=chance_of(case.target_low),
        chance_of_70=chance_of(FORFEIT_UPTAKE),
    )


def risk(
    case: Case,
    plan: Plan | None = None,
    *,
    day: date | None = None,
    objective: Objective | None = None,
    draws: int = 1000,
    seed: int = 0,
    correlation: float = 0.5,
) -> RiskStudy:
    """Replay the plan in random years, which all have the same days before ``day``.

    ``correlation`` is the part of a rate's variance that the whole year shares.
    """
    objective = objective or inherited_objective(case, plan) or Objective.CATCH
    if objective == Objective.PROFIT and not case.has_prices:
        raise UsageError(msg("--objective profit needs a price for each fishery. Fill in “price” on the Zones sheet."))
    plan, history, today = Situation.of(case, objective, plan, day, needs_plan=True).so_far()
    # The reports may have taken a vessel off its plan. That is no fault of the plan, so it is judged as it was given.
    as_given = replay(case, replace(plan, frozen_before=today))
    if not as_given.valid:
        raise NoPlanError(msg("The plan must be mended first. {rule}", rule=as_given.violations[0]))

    replayed = replay(case, history.plan)
    catches_t = _draw_catches_t(case, replayed, today, draws, seed, correlation)
    totals_t = catches_t.sum(axis=1)
    margins = (
        catches_t @ np.array([case.fisheries[use.fishery].price or 0.0 for use in replayed.quotas]) - replayed.cost
    )
    return RiskStudy(
        replay=replayed,
        catches_t=tuple(totals_t.tolist()),
        percentiles_t=_percentiles(totals_t),
        quotas=tuple(_quota_risk(case, use, catches_t[:, number]) for number, use in enumerate(replayed.quotas)),
        seed=seed,
        correlation=correlation,
        objective=objective,
        margins=tuple(margins.tolist()) if case.has_prices else (),
        margin_percentiles=_percentiles(margins) if case.has_prices else (),
        history=history,
    )
