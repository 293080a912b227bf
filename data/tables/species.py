"""Knows the names of species: which are squid, and which are one species in two languages."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ..formats.grid import Value
from .labels import Label
from .names import fold, is_slip
from .values import Hints, Name

SQUID = Label(
    "squid",
    "кальмар",
    ("кальмар командорский", "командорский кальмар", "Commander squid", "Berryteuthis|magister|командорск magister"),
)
EVERY_SPECIES = Label("all", "все", ("all species", "все виды"))
COMMON = (
    SQUID,
    Label("pollock", "минтай", ("Alaska pollock", "walleye pollock")),
    Label("herring", "сельдь", ("Pacific herring", "сельдь тихоокеанская", "тихоокеанская сельдь", "селёдка")),
    Label("greenling", "терпуг", ("greenlings", "Atka mackerel", "терпуги")),
    Label("cod", "треска", ("Pacific cod", "треска тихоокеанская", "тихоокеанская треска")),
    Label("saffron cod", "навага", ("navaga",)),
    Label("flounder", "камбала", ("flounders", "камбалы", "камбалы дальневосточные")),
    Label("halibut", "палтус", ("halibuts", "палтусы")),
    Label("grenadier", "макрурус", ("grenadiers", "макрурусы")),
    Label("saury", "сайра", ("Pacific saury",)),
    Label("polar cod", "сайка"),
    Label("saithe", "сайда"),
    Label("sardine", "сардина", ("iwashi", "иваси", "сардина иваси")),
    Label("mackerel", "скумбрия"),
    Label("capelin", "мойва"),
    Label("crab", "краб", ("crabs", "крабы")),
    Label("shrimp", "креветка", ("shrimps", "креветки")),
)
"""A case may name any other species too."""


def common(name: str) -> Label | None:
    """Return the common species that has this name in either language, if there is one."""
    return next((label for label in COMMON if label.language_of(name)), None)


@lru_cache(maxsize=1024)
def species_key(name: str) -> str:
    """Return a key that is equal for all the spellings of one species."""
    label = common(name)
    return fold(label.en if label else name)


def is_slip_for(name: str, other: str) -> bool:
    """Tell whether the name is probably a slip for the other species, in either language. Сайра is none for сайка."""
    if common(name):
        return False
    label = common(other)
    spellings = label.spellings if label else (other,)
    return any(is_slip(name, spelling) for spelling in spellings)


def mentions_squid(name: str) -> bool:
    return bool(re.search("squid|кальмар|teuthis|magister|командорск", name, re.IGNORECASE))


@dataclass(frozen=True)
class Species(Name):
    """The cell names a species. Squid is the one that a blank cell means."""

    squid: str | None = None
    """A cell that says squid is read as this, where that must differ from a blank."""

    def parse(self, value: Value, hints: Hints) -> str | None:
        name = str(super().parse(value, hints))
        return self.squid if SQUID.language_of(name) else name
