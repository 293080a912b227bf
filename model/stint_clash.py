"""A vessel cannot fish at all if its shortest stint is longer than its endurance lets it stay on any ground."""

from dataclasses import dataclass

from ..language import Message, days_text, msg
from .case import Case, VesselType


@dataclass(frozen=True)
class StintClash:
    """The figures that rule out every stint of a vessel, though it could reach a ground and get home."""

    vessel: str
    vessel_type: VesselType
    most_ground_days: int
    """What its endurance leaves after the way to its nearest zone and back."""
    shortest_stint_days: int

    @property
    def message(self) -> Message:
        return msg(
            "{vessel} cannot fish: its endurance of {endurance} leaves at most {left} on the ground, and the shortest "
            "stint is {least}. Give the type {type} a lower min_stint_days on the VesselTypes sheet.",
            vessel=self.vessel,
            endurance=days_text(self.vessel_type.endurance_days),
            left=days_text(self.most_ground_days),
            least=days_text(self.shortest_stint_days),
            type=self.vessel_type.name,
        )


def stint_clash(case: Case, vessel: str) -> StintClash | None:
    """Return the vessel's clash, if it has one."""
    transits = [case.transit(vessel, fishery.zone) for fishery in case.fisheries.values()]
    nearest_days = min((days for days in transits if days is not None), default=None)
    if nearest_days is None:
        return None
    vessel_type = case.type_of(vessel)
    most_ground_days = vessel_type.endurance_days - 2 * nearest_days
    shortest_stint_days = case.shortest_stint_days(vessel)
    if not 0 < most_ground_days < shortest_stint_days:
        return None
    return StintClash(vessel, vessel_type, most_ground_days, shortest_stint_days)
