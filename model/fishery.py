"""A fishery: a zone and a species. A species of None is squid."""

from dataclasses import dataclass


def fishery_name(zone: str, species: str | None) -> str:
    """What a case's tables are keyed by, and what a reader is shown. A squid fishery has its zone's name."""
    return f"{zone} · {species}" if species else zone


class InFishery:
    """For anything that has a zone and a species."""

    zone: str
    species: str | None

    @property
    def fishery(self) -> str:
        return fishery_name(self.zone, self.species)


@dataclass(frozen=True, kw_only=True)
class Fishery:
    zone: str
    species: str | None = None
    roads: tuple[str, ...] = ()
    """Without roads it has factor 1 and holds any number of vessels. Squid always has roads."""
    tac_t: float | None = None
    price: float | None = None

    @property
    def name(self) -> str:
        return fishery_name(self.zone, self.species)

    @property
    def places(self) -> tuple[str | None, ...]:
        """What a stint may name as its road."""
        return self.roads or (None,)
