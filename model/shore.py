"""Rule 3: where maintenance and repair may lie around a vessel's voyages."""

from typing import NamedTuple

from .case import Case, RepairWhen


class ShorePattern(NamedTuple):
    """One way to place the two blocks. A slot is the time ashore before voyage 0, 1, or after the last."""

    voyages: int
    maintenance_slot: int
    repair_slot: int

    def needs(self, case: Case, vessel: str) -> list[int]:
        """Days that each slot must hold, port days included."""
        kind = case.type_of(vessel)
        days = [kind.port_days] * self.voyages + [0]
        days[self.maintenance_slot] += kind.maintenance_days
        days[self.repair_slot] += case.vessels[vessel].repair_days
        return days


def shore_patterns(case: Case, vessel: str, voyages: int) -> list[ShorePattern]:
    """Every allowed pattern for one or two voyages."""
    when = case.vessels[vessel].repair_when
    if when == RepairWhen.BEFORE:
        repair_slots = [0]
    elif when == RepairWhen.AFTER:
        repair_slots = [voyages]
    elif when == RepairWhen.BETWEEN and voyages == 2:
        repair_slots = [1]
    else:
        repair_slots = list(range(voyages + 1))
    maintenance_slots = [1] if voyages == 2 else [1, 0]
    return [ShorePattern(voyages, m, r) for m in maintenance_slots for r in repair_slots]
