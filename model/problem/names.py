"""What a problem's numbers stand for, in the models that a user can see."""

from collections.abc import Sequence
from typing import NamedTuple


class Names(NamedTuple):
    """Each list gives the workbook's name for each index."""

    vessels: Sequence[str]
    fisheries: Sequence[str]
    roads: Sequence[tuple[str, str]]
    """Each is a fishery and a road. A fishery without roads has one, named ""."""
    quotas: Sequence[tuple[str, str]]
    """Each is an enterprise and a fishery."""

    @property
    def enterprises(self) -> list[str]:
        return list(dict.fromkeys(enterprise for enterprise, _fishery in self.quotas))

    def only(
        self, vessels: Sequence[int], fisheries: Sequence[int], roads: Sequence[int], quotas: Sequence[int]
    ) -> "Names":
        return Names(
            [self.vessels[vessel] for vessel in vessels],
            [self.fisheries[fishery] for fishery in fisheries],
            [self.roads[road] for road in roads],
            [self.quotas[quota] for quota in quotas],
        )
