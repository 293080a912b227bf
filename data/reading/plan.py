"""Reads a plan from its Schedule sheet or from JSON. Whether it keeps the rules is for the replay to say."""

import json
from datetime import date
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from ...language import Message, msg
from ...model.case import Case
from ...model.fishery import fishery_name
from ...model.plan import FISHING, Activity, Entry, Plan
from ..faults import Fault, Findings, Refusal
from ..formats import limits
from ..formats.grid import shown
from ..formats.source import is_text, open_book, read_bytes
from ..formats.text import decode
from ..schema import FORMAT, SCHEDULE
from ..tables.figures import parse_cell
from ..tables.labels import EMBEDDED, FROZEN_BEFORE, PLAN_SHEETS, RUN, SAVED_CATCH, Label
from ..tables.links import spellings
from ..tables.names import fold
from ..tables.rows import Row
from ..tables.sheets import Sheets
from ..tables.species import SQUID, mentions_squid, species_key
from ..tables.values import Date, Hints
from .settings import newer_format

_About = dict[Label, Any]


class SavedPlan(NamedTuple):
    plan: Plan
    catch_t: float | None
    """What the file says that the plan caught when it was written."""
    warnings: tuple[Fault, ...]


def read_plan(path: str | Path, case: Case) -> Plan:
    """The plan in a workbook or a JSON file, its names spelt as in the case. Raises InputError."""
    return load_plan(path, case).plan


def load_plan(path: str | Path, case: Case) -> SavedPlan:
    path, findings = Path(path), Findings()
    vessels, zones = spellings(case.vessels), spellings(fishery.zone for fishery in case.fisheries.values())
    try:
        rows, about = _from_json(path, findings) if _is_json(path) else _from_sheets(path, set(vessels), findings)
        findings.faults += filter(None, (_species_fault(row, case) for row in rows))
        frozen_before = _frozen_before(about.get(FROZEN_BEFORE))
    except Refusal as refusal:
        findings.faults.append(refusal.at())
    if findings.faults:
        findings.votes = findings.votes or [case.language]
        raise findings.error(str(path))

    roads = {name: spellings(fishery.roads) for name, fishery in case.fisheries.items()}
    all_species = {species_key(fishery.species): fishery.species for fishery in case.other_fisheries if fishery.species}
    entries = []
    for row in rows:
        vessel = vessels.get(fold(row["vessel"]), row["vessel"])
        zone = row["zone"] and zones.get(fold(row["zone"]), row["zone"])
        # Without a zone, in a case of squid alone, it can only be the user's note on what the other fishing is.
        named = row["species"] if row["activity"] == Activity.OTHER_FISHING and (zone or all_species) else None
        species = named and all_species.get(species_key(named), named)
        road = row["road"] and roads.get(fishery_name(zone, species), {}).get(fold(row["road"]), row["road"])
        entries.append(Entry(vessel, row["activity"], row["start"], row["end"], zone, road, row.number, species))
    saved_t = about.get(SAVED_CATCH)
    saved_t = saved_t if isinstance(saved_t, int | float) else None
    return SavedPlan(Plan(tuple(entries), frozen_before), saved_t, tuple(findings.warnings))


def _species_fault(row: Row, case: Case) -> Fault | None:
    """Either cell may be the one that the user forgot to change, so neither is preferred."""
    activity, species = row.values.get("activity"), row.values.get("species")
    if not species or activity not in FISHING:
        return None
    is_squid = species == SQUID.en or (mentions_squid(species) and not case.other_fisheries)
    if is_squid == (activity == Activity.SQUID):
        return None
    problem = msg("The activity and the species disagree.")
    remedy = msg("Squid has the activity “squid”, and any other species “other fishing”. Correct one of the two.")
    place = row.places.get("species")
    return Fault(problem if place else _in_entry(row.number, "species", problem), remedy, place, species)


def _is_json(path: Path) -> bool:
    if path.suffix.lower() == ".json":
        return True
    try:
        with path.open("rb") as file:
            return file.read(100).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    except (OSError, ValueError):  # Opening it as a workbook will say why.
        return False


def _frozen_before(value: Any) -> date | None:
    try:
        return None if value is None else Date().convert(value, Hints())
    except Refusal as refusal:
        problem = msg("“{name}” is not a date.", name=FROZEN_BEFORE)
        raise Refusal(problem, refusal.remedy) from refusal


def _from_sheets(path: Path, vessel_names: set[str], findings: Findings) -> tuple[list[Row], _About]:
    book = open_book(path)
    if is_text(path):  # The sheet saved on its own, under any name.
        book = {SCHEDULE.name: next(iter(book.values()))}
    lines = [list(cells.values()) for name in book if RUN.language_of(name) for cells in book[name]().rows.values()]
    about = {
        label: line[1]
        for label, line in product((SAVED_CATCH, FROZEN_BEFORE), lines)
        if len(line) > 1 and label.language_of(shown(line[0]))
    }
    findings.names["Vessels", "vessel"] = vessel_names
    sheets = Sheets(book, [SCHEDULE], findings)
    rows = sheets.read(SCHEDULE, needed=True)
    others = [name for name in sheets.unclaimed if not any(label.language_of(name) for label in PLAN_SHEETS)]
    others = [name for name in others if not EMBEDDED.language_of(name.partition(" ")[0])]
    sheets.warn_of([name for name in others if sheets.original_of(name) or sheets.holds(name, SCHEDULE)], rows.sheet)
    return rows.rows, about


def _from_json(path: Path, findings: Findings) -> tuple[list[Row], _About]:
    again = msg("Correct it, or write the plan again with “trawlplan solve”.")
    try:
        document = json.loads(decode(read_bytes(path, limits.TEXT_BYTES)))
    except json.JSONDecodeError as error:
        problem = msg("The JSON is broken at line {line}, position {column}.", line=error.lineno, column=error.colno)
        raise Refusal(problem, again) from error
    except (ValueError, RecursionError):
        document = None
    number = document.get("format", FORMAT) if isinstance(document, dict) else FORMAT
    if isinstance(number, int | float) and number > FORMAT:
        findings.faults.append(newer_format(number))
        return [], {}
    if (
        not any(number in (known, str(known)) for known in range(1, FORMAT + 1))
        or not isinstance(document, dict)
        or not isinstance(document.get("schedule"), list)
    ):
        raise Refusal(msg("This is not a plan: it needs “format”: 1 or 2 and a “schedule” list."), again)
    if len(document["schedule"]) > SCHEDULE.max_rows:
        raise Refusal(msg("The table is longer than the limit of {most:,} rows.", most=SCHEDULE.max_rows), again)
    rows = []
    for position, item in enumerate(document["schedule"], 1):
        if isinstance(item, dict):
            rows.append(_json_row(position, item, findings))
        else:
            findings.faults.append(Fault(msg("Entry {row} of “schedule” is not an object.", row=position), again))
    return rows, {SAVED_CATCH: document.get("catch_t"), FROZEN_BEFORE: document.get("frozen_before")}


def _json_row(position: int, item: dict[str, object], findings: Findings) -> Row:
    row = Row(position)
    for column in SCHEDULE.columns:
        value = item.get(column.name)
        try:
            if not isinstance(value, str | int | float | None):
                raise Refusal(msg("This is not a single value."), column.kind.remedy())
            row.values[column.name] = parse_cell(column, None if value == "" else value, Hints())
        except Refusal as refusal:
            text = shown(value) if isinstance(value, str | int | float) else ""
            findings.faults.append(Fault(_in_entry(position, column.name, refusal.problem), refusal.remedy, value=text))
    return row


def _in_entry(position: int, field: str, problem: Message) -> Message:
    return msg("Entry {row} of “schedule”, field “{field}”. {problem}", row=position, field=field, problem=problem)
