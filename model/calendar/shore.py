"""Rule 3: where maintenance and repair may lie around a vessel's voyages."""

from typing import NamedTuple

from ..case import Case, RepairWhen


class ShorePattern(NamedTuple):
    """One way to place the two blocks. A slot is the time ashore before voyage 0, 1, or after the last."""

    voyages: int
    maintenance_slot: int
    repair_slot: int


def shore_patterns(case: Case, vessel: str, voyages: int) -> list[ShorePattern]:
    """Every allowed pattern for up to two voyages."""
    when = case.vessels[vessel].repair_when
    if when == RepairWhen.BEFORE:
        repair_slots = [0]
    elif when == RepairWhen.AFTER:
        repair_slots = [voyages]
    elif when == RepairWhen.BETWEEN and voyages == 2:
        repair_slots = [1]
    else:
        repair_slots = list(range(voyages + 1))
    maintenance_slots = ([0], [1, 0], [1])[voyages]
    return [ShorePattern(voyages, m, r) for m in maintenance_slots for r in repair_slots]
