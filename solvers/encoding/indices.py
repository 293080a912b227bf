"""The numbers that a problem gives to the names and dates of a case."""

from datetime import date

import numpy as np

from ...model.case import Case
from ...model.events import Span
from ...model.plan import Entry

QuotaKey = tuple[str, str]
"""The names of an enterprise and of a fishery."""


class Indices:
    """A thing's index is its place in one of these lists."""

    def __init__(self, case: Case, frozen_before: date | None) -> None:
        self.case = case
        self.frozen_before = frozen_before
        self.first_day = case.day_of(frozen_before) if frozen_before else 0
        """The days before this one are history."""
        self.vessels = list(case.vessels)
        self.fisheries = list(case.fisheries)
        self.roads = [(name, road) for name, fishery in case.fisheries.items() for road in fishery.places]
        """Each is the names of a fishery and a road. A fishery without roads has one, whose name is None."""
        fished = [(vessel.enterprise, fishery) for vessel in case.vessels.values() for fishery in self.fisheries]
        self.quotas: list[QuotaKey] = list(dict.fromkeys([*case.quotas_t, *fished]))
        """The case's quotas come first. An empty one follows wherever else a vessel's catch could fall."""
        firsts = [case.day_of(date(case.year, month, 1)) for month in range(1, 13)]
        self.month_starts = np.array([*firsts, case.year_days])
        self.road_fishery = np.array([self.fisheries.index(fishery) for fishery, _road in self.roads], dtype=np.int64)
        self.has_crowding = np.array([road is not None for _fishery, road in self.roads], dtype=bool)

    def days_to_come(self, span: Span | Entry) -> slice:
        """Give the span's days without those that are history."""
        return slice(max(self.first_day, self.case.day_of(span.start)), max(0, self.case.day_of(span.end) + 1))

    def road_of(self, entry: Entry) -> int:
        return self.roads.index((entry.fishery, entry.road))
