"""Evaluates the move that has been made on the state, and then accepts it or undoes it."""

from typing import Any

from ...model.problem import Goal, quota_value
from ...model.problem.quota_value import over_cap_t, spare_cap_t, tier_value
from ...model.rules.replay import TOLERANCE_T
from ..runtime.compiler import callable_when_compiled, compiled
from . import pay
from .hauls import replay_road_month
from .state import CURRENT, MOST_SEASONS, ORDERS, SCORE_SIZE, TRIAL, State
from .vessel_rules import complete_moved_years
from .year_edits import copy_year, saved_year

callable_when_compiled(quota_value, pay)

BREAKS_A_RULE = -1e300
"""This is the gain of a move that must be undone."""

_VALUE = int(Goal.VALUE)
_TRANSFERS = int(Goal.TRANSFERS)
_DAYS = int(Goal.DAYS)


@compiled
def _score_year(run: Any, costs: Any, year: Any, old_year: Any) -> None:
    """Add one vessel's days, costs and orders to the move's change of score."""
    more_ground_days = year.ground_days - old_year.ground_days
    more_sea_days = year.sea_days - old_year.sea_days
    more_transit_days = more_sea_days - more_ground_days
    more_orders = year.orders - old_year.orders
    more_road_changes = more_orders - (year.stint_count - old_year.stint_count)
    run.score_change[ORDERS] -= more_orders
    run.score_change[_DAYS] -= more_sea_days if run.flexible else more_ground_days
    run.score_change[_VALUE] -= run.road_change_cost * more_road_changes
    run.score_change[_VALUE] -= more_ground_days * costs.day_cost + more_transit_days * costs.transit_cost
    if year.stint_count > 0:
        run.sailing_change += 1
    if old_year.stint_count > 0:
        run.sailing_change -= 1


@compiled
def _score_tiers(run: Any, quota: Any) -> None:
    """Work out the quota's TRIAL figures, and add what its tiers gain to the move's change of score."""
    hauled_t = 0.0
    for season in range(run.season_count):
        quota.hauls_t[TRIAL, season] = quota.hauls_t[CURRENT, season] + quota.haul_change_t[season]
        hauled_t += quota.hauls_t[TRIAL, season]
    quota.hauled_t[TRIAL] = hauled_t
    for tier in range(run.tier_count):
        value = tier_value(quota.hauls_t[TRIAL], quota.tier_limit_t[tier], quota.tier_pay[tier], run.season_count)
        quota.tier_value[TRIAL, tier] = value
        run.score_change[run.tier_goal[tier]] += value - quota.tier_value[CURRENT, tier]


@compiled
def _score_transfers(state: State) -> None:
    """Add to the move's change of score the tonnes that transferred quota lets it land, or no longer land."""
    run = state.run[0]
    for place in range(run.touched_quota_count):
        quota = state.quotas[state.touched_quotas[place]]
        old_t = quota.hauled_t[CURRENT]
        new_t = quota.hauled_t[TRIAL]
        cap_t = quota.cap_t
        market = state.markets[quota.fishery]
        market.wanted_t[TRIAL] += over_cap_t(new_t, cap_t) - over_cap_t(old_t, cap_t)
        market.offered_t[TRIAL] += spare_cap_t(new_t, cap_t, quota.keep_t) - spare_cap_t(old_t, cap_t, quota.keep_t)
    for fishery in range(len(state.markets)):
        market = state.markets[fishery]
        transferred_t = min(market.wanted_t[CURRENT], market.offered_t[CURRENT])
        more_transferred_t = min(market.wanted_t[TRIAL], market.offered_t[TRIAL]) - transferred_t
        run.score_change[_VALUE] += market.price * more_transferred_t
        run.score_change[_TRANSFERS] -= more_transferred_t


@compiled
def evaluate(state: State) -> float:
    """Work out the move's change of score. Give its gain, which is what the search pays for it, or BREAKS_A_RULE."""
    run = state.run[0]
    if run.moved_count == 0 or not complete_moved_years(state):
        return BREAKS_A_RULE
    for place in range(run.moved_count):
        vessel = run.moved_vessels[place]
        _score_year(run, state.vessels[vessel], state.years[vessel], saved_year(state.years, place))
    if run.sailing + run.sailing_change > run.most_sailing:
        return BREAKS_A_RULE
    for place in range(run.touched_road_month_count):
        if not replay_road_month(state, run.touched_road_months[place]):
            return BREAKS_A_RULE

    steering_gain = 0.0
    for place in range(run.touched_quota_count):
        quota = state.quotas[state.touched_quotas[place]]
        _score_tiers(run, quota)
        steering_gain += pay.steering(quota, quota.hauled_t[TRIAL]) - pay.steering(quota, quota.hauled_t[CURRENT])
    if len(state.markets):
        _score_transfers(state)
    return pay.weighted(run, run.score_change) + steering_gain


@compiled
def _note_if_best(state: State) -> None:
    """Save the current plan if it beats the best one on the first figure in which the two differ."""
    run = state.run[0]
    deciding = 0
    while deciding < ORDERS and abs(run.score[deciding] - run.best_score[deciding]) <= TOLERANCE_T:
        deciding += 1
    if run.score[deciding] > run.best_score[deciding]:
        # The tied figures are left as they were, so that losses within the tolerance cannot add up.
        for figure in range(deciding, SCORE_SIZE):
            run.best_score[figure] = run.score[figure]
        for vessel in range(len(state.vessels)):
            if state.vessels[vessel].moved_since_best:
                state.vessels[vessel].moved_since_best = False
                copy_year(state.years[vessel], state.best_years[vessel])


@compiled
def accept(state: State) -> None:
    """Make the evaluated move part of the current plan."""
    run = state.run[0]
    for place in range(run.touched_quota_count):
        quota = state.quotas[state.touched_quotas[place]]
        quota.hauled_t[CURRENT] = quota.hauled_t[TRIAL]
        for season in range(run.season_count):
            quota.hauls_t[CURRENT, season] = quota.hauls_t[TRIAL, season]
        for tier in range(run.tier_count):
            quota.tier_value[CURRENT, tier] = quota.tier_value[TRIAL, tier]
    for fishery in range(len(state.markets)):
        market = state.markets[fishery]
        market.wanted_t[CURRENT] = market.wanted_t[TRIAL]
        market.offered_t[CURRENT] = market.offered_t[TRIAL]
    for place in range(run.touched_road_month_count):
        road_month = run.touched_road_months[place]
        stay_count = state.road_months[road_month].stay_count
        stay_count[CURRENT] = stay_count[TRIAL]
        for stay in range(stay_count[TRIAL]):
            state.stays[road_month, CURRENT, stay] = state.stays[road_month, TRIAL, stay]
    for place in range(run.moved_count):
        state.vessels[run.moved_vessels[place]].moved_since_best = True
    for figure in range(SCORE_SIZE):
        run.score[figure] += run.score_change[figure]
    run.sailing += run.sailing_change
    _note_if_best(state)


@compiled
def undo(state: State) -> None:
    """Put back what the move has edited and its evaluation has changed."""
    run = state.run[0]
    for place in range(run.moved_count):
        copy_year(saved_year(state.years, place), state.years[run.moved_vessels[place]])
    for fishery in range(len(state.markets)):
        market = state.markets[fishery]
        market.wanted_t[TRIAL] = market.wanted_t[CURRENT]
        market.offered_t[TRIAL] = market.offered_t[CURRENT]


@compiled
def clear_for_next_move(state: State) -> None:
    """Empty the lists of what the move has touched, once it is accepted or undone."""
    run = state.run[0]
    for place in range(run.touched_quota_count):
        quota = state.quotas[state.touched_quotas[place]]
        quota.is_touched = False
        for season in range(MOST_SEASONS):  # a fixed length is quicker to clear
            quota.haul_change_t[season] = 0.0
    for place in range(run.touched_road_month_count):
        state.road_months[run.touched_road_months[place]].is_touched = False
    for figure in range(SCORE_SIZE):
        run.score_change[figure] = 0.0
    run.touched_quota_count = 0
    run.touched_road_month_count = 0
    run.moved_count = 0
    run.sailing_change = 0
