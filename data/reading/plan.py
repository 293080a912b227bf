"""Makes a plan from a saved schedule. Whether it keeps the rules is for the replay to say."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...language import msg
from ...model.case import Case
from ...model.fishery import fishery_name
from ...model.plan import FISHING, Activity, Entry, Plan
from ..faults import Fault, Findings, Refusal
from ..formats.grid import Book
from ..schema.plan_record import with_record
from ..tables.labels import FROZEN_BEFORE
from ..tables.links import spellings
from ..tables.names import fold
from ..tables.rows import Row
from ..tables.species import SQUID, mentions_squid, species_key
from ..tables.values import Date, Hints
from .earlier_changes import with_changes_from_json, with_changes_from_sheet
from .plan_file import PlanFile, problem_in_entry, read_plan_file, read_plan_sheets


class SavedPlan(NamedTuple):
    """A plan that has been read, with the warnings of what was ignored or assumed."""

    plan: Plan
    catch_t: float | None
    """What the file says that the plan caught when it was written."""
    warnings: tuple[Fault, ...]


def read_plan(path: str | Path, case: Case) -> Plan:
    """Read the plan in a workbook or a JSON file, and spell its names as the case does. Raises InputError."""
    return load_plan(path, case).plan


def load_plan(path: str | Path, case: Case) -> SavedPlan:
    """Read a plan as ``read_plan`` does, and keep the saved catch and the warnings."""
    return _load(partial(read_plan_file, Path(path)), case, str(path))


def load_plan_sheets(book: Book, case: Case, source: str) -> SavedPlan:
    """Read the plan of a workbook that is open already."""
    return _load(partial(read_plan_sheets, book), case, source)


def _load(read: Callable[[Case, Findings], PlanFile], case: Case, source: str) -> SavedPlan:
    findings = Findings()
    try:
        file = read(case, findings)
        for row in file.rows:
            findings.faults.extend(_check_species(row, case))
        frozen_before = _parse_frozen_before(file.frozen_before)
    except Refusal as refusal:
        findings.faults.append(refusal.at())
    if findings.faults:
        if not findings.votes:  # The file shows no language, as JSON never does.
            findings.votes = [case.language]
        raise findings.error(source)

    plan = _with_saved_record(Plan(tuple(_entries(file.rows, case)), frozen_before), file, case, findings)
    saved_catch_t = file.catch_t if isinstance(file.catch_t, int | float) else None
    return SavedPlan(plan, saved_catch_t, tuple(findings.warnings))


def _with_saved_record(plan: Plan, file: PlanFile, case: Case, findings: Findings) -> Plan:
    """A damaged record does not cost the plan, which then counts as its own approved plan."""
    try:
        record = json.loads(file.record) if isinstance(file.record, str) else file.record
        plan = with_record(plan, record or {})
    except (ValueError, RecursionError):
        plan = with_record(plan, {})
        problem = msg("The record of the approved plan and of the changes is damaged, so this plan stands in for it.")
        findings.warnings.append(Fault(problem, msg("To get it back, take an earlier copy of the file.")))
    if file.record is None and file.book:
        plan = with_changes_from_sheet(plan, file.book, case)
    elif isinstance(file.record, dict) and "revision" not in file.record:
        plan = with_changes_from_json(plan, file.record.get("changes"))
    return replace(plan, objective=plan.objective or file.objective)


def _check_species(row: Row, case: Case) -> Iterator[Fault]:
    """The activity and the species must agree. The user may have forgotten to change either, so neither prevails."""
    activity = row.values.get("activity")
    species = row.values.get("species")
    if not species or activity not in FISHING:
        return
    is_squid = species == SQUID.en or (mentions_squid(species) and not case.other_fisheries)
    if is_squid == (activity == Activity.SQUID):
        return
    problem = msg("The activity and the species disagree.")
    remedy = msg("Squid has the activity “squid”, and any other species “other fishing”. Correct one of the two.")
    place = row.places.get("species")
    if not place:
        problem = problem_in_entry(row.number, "species", problem)
    yield Fault(problem, remedy, place, species)


def _parse_frozen_before(value: Any) -> date | None:
    if value is None:
        return None
    try:
        return Date().convert(value, Hints())
    except Refusal as refusal:
        raise Refusal(msg("“{name}” is not a date.", name=FROZEN_BEFORE), refusal.remedy) from refusal


def _entries(rows: list[Row], case: Case) -> Iterator[Entry]:
    """Make an entry of each row. A name that the case lacks stays as typed, for the replay to report."""
    vessels = spellings(case.vessels)
    zones = spellings(fishery.zone for fishery in case.fisheries.values())
    roads_by_fishery = {name: spellings(fishery.roads) for name, fishery in case.fisheries.items()}
    other_species = {
        species_key(fishery.species): fishery.species for fishery in case.other_fisheries if fishery.species
    }
    for row in rows:
        zone = row["zone"]
        if zone:
            zone = _respelt(zone, zones)
        species = None
        # Without a zone, in a case of squid alone, a species can only be the user's note on what the other fishing is.
        if row["species"] and row["activity"] == Activity.OTHER_FISHING and (zone or other_species):
            species = other_species.get(species_key(row["species"]), row["species"])
        road = row["road"]
        if road:
            road = _respelt(road, roads_by_fishery.get(fishery_name(zone, species), {}))
        vessel = _respelt(row["vessel"], vessels)
        yield Entry(vessel, row["activity"], row["start"], row["end"], zone, road, row.number, species)


def _respelt(name: str, known_spellings: Mapping[str, str]) -> str:
    return known_spellings.get(fold(name), name)
