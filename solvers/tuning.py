"""The figures that share out the default method's time. The search's own are in ``search/annealing.py``."""

from dataclasses import dataclass

from ..model.problem import Goal


@dataclass(frozen=True)
class Tuning:
    """Shares are of the effort that is left. Amounts are in seconds, or in units of counted work."""

    share_before_value: float = 0.35
    share_before_transfers: float = 0.7
    share_before_days: float = 0.94
    """What a goal may take when that one comes next."""
    season_share: float = 0.4
    """For the season LP to come near enough for prices and a first plan, and as much again to finish."""
    season_gap: float = 0.003
    """Near enough."""
    road_choice_share: float = 0.03
    worth_share: float = 0.03
    polish_share: float = 0.06
    """Of a cycle of search and polish."""
    steadying_share: float = 0.04
    steadying_each: float = 0.02
    """For each stint and road change, if there is time."""
    whole_model_share: float = 0.4
    whole_months_share: float = 0.8
    """For the whole road model, to the day and on whole months."""
    whole_model_places: int = 300
    """Vessel-road-days. With more, the whole road model proves less than the season LP does."""
    first_search_share: float = 0.05
    """Easy goals end in this one brief search."""
    fruitless_cycles: int = 6
    """After so many in a row a goal is given up."""
    most_legs: int = 24
    """In a cycle. Between legs the cores compare their plans."""
    many_vessels: int = 100
    least_effort: float = 0.15
    """Less is not worth a step."""
    compiling_effort: float = 15.0
    """With less, the season LP does not wait for its sweep to be compiled."""
    turn_s: float = 1.5
    """Of HiGHS alone, while the search is being compiled."""
    overrun_s: float = 1.5
    """A step that is later than this is left behind."""

    def share_before(self, goal: Goal) -> float:
        return (1.0, self.share_before_value, self.share_before_transfers, self.share_before_days)[goal]


TUNING = Tuning()
