"""Builds the page's filters, and the attributes by which ``page.js`` finds the rows and bars that they keep."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ..fisheries import species_name
from ..spells import Kind
from ..sums import enterprises
from ..tables.table import Row, Table
from ..timeline import Bar, Crowd


class DropDown(NamedTuple):
    """A filter at the top of the page."""

    role: str
    name: str
    all_option: str
    """The text of the option that keeps everything."""
    options: Mapping[str, Sequence[str]]
    """Each option has the numbers of the enterprises or fisheries that it keeps."""


def _numbered(names: Iterable[str]) -> dict[str, str]:
    return {name: str(number) for number, name in enumerate(names)}


def _listed(numbers: Mapping[str, str], names: Iterable[str]) -> str:
    """Write the numbers of those names, once each, as the value of an attribute."""
    return " ".join(dict.fromkeys(numbers.get(name, "") for name in names))


class Filters:
    """The filters know names by number, so that no name has to survive a trip through an attribute."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self.enterprise_numbers = _numbered(enterprises(case))
        self.fishery_numbers = _numbered(case.fisheries)
        self.vessel_numbers = _numbered(case.vessels)
        self._fisheries_by_zone: dict[str, list[str]] = {}
        self._fisheries_by_species: dict[str, list[str]] = {}
        for name, fishery in case.fisheries.items():
            number = self.fishery_numbers[name]
            self._fisheries_by_zone.setdefault(fishery.zone, []).append(number)
            self._fisheries_by_species.setdefault(species_name(fishery.species), []).append(number)

    def drop_downs(self) -> list[DropDown]:
        enterprise_options = {name: [number] for name, number in self.enterprise_numbers.items()}
        drop_downs = [
            DropDown("enterprise", _("Enterprise"), _("All enterprises"), enterprise_options),
            DropDown("zone", _("Zone"), _("All zones"), self._fisheries_by_zone),
        ]
        if self._case.other_fisheries:
            drop_downs.append(DropDown("species", _("Species"), _("All species"), self._fisheries_by_species))
        return drop_downs

    def place_number(self, fishery: str, road: str | None) -> str:
        """Name a place by the numbers of its fishery and its road, as the workbench does."""
        road_number = self._case.fisheries[fishery].places.index(road)
        return f"{self.fishery_numbers[fishery]}.{road_number}"

    def row_attributes(self, table: Table, row: Row) -> dict[str, str]:
        """Mark a table's row with the enterprise and the fisheries that its cells name."""
        by_role = {column.role: str(value) for column, value in zip(table.columns, row, strict=True) if column.role}
        attributes = {}
        if "enterprise" in by_role:
            attributes["data-enterprise"] = self.enterprise_numbers.get(by_role["enterprise"], "")
        matches = []
        if "zone" in by_role:
            matches.append(set(self._fisheries_by_zone.get(by_role["zone"], ())))
        if "species" in by_role:
            matches.append(set(self._fisheries_by_species.get(by_role["species"], ())))
        if matches:
            attributes["data-fishery"] = " ".join(sorted(set.intersection(*matches)))
        return attributes

    def vessel_attributes(self, vessel: str, plans: Iterable[Mapping[str, Sequence[Bar]]]) -> dict[str, str]:
        """Mark a vessel with its enterprise, and with every fishery where it has a stint in any of the plans."""
        fisheries = [bar.entry.fishery for bars in plans for bar in bars[vessel] if bar.kind == Kind.STINT]
        return {
            "data-enterprise": self.enterprise_numbers[self._case.vessels[vessel].enterprise],
            "data-fishery": _listed(self.fishery_numbers, fisheries),
        }

    def crowd_enterprises(self, crowd: Crowd) -> str:
        return _listed(self.enterprise_numbers, (self._case.vessels[vessel].enterprise for vessel in crowd.vessels))
