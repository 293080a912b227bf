"""A fishery is a zone and a species. A species of None is squid."""

from dataclasses import dataclass


def fishery_name(zone: str, species: str | None) -> str:
    """Return the name that keys a case's tables and is shown to a reader. A squid fishery has its zone's name."""
    return f"{zone} · {species}" if species else zone


class InFishery:
    """Gives anything that has a zone and a species the name of its fishery."""

    zone: str
    species: str | None

    @property
    def fishery(self) -> str:
        return fishery_name(self.zone, self.species)


@dataclass(frozen=True, kw_only=True)
class Fishery:
    """One species in one zone, with its roads, total allowable catch and price per tonne."""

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
