"""Reads the rows of a saved plan from a Schedule sheet or from JSON."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from ...language import Message, msg
from ...model.case import Case
from ...model.objective import Objective
from ..faults import Fault, Findings, Refusal
from ..formats import limits
from ..formats.grid import Book, Value, shown
from ..formats.source import is_text, open_book, read_bytes
from ..formats.text import decode
from ..schema import FORMAT, SCHEDULE, VESSELS
from ..tables.figures import parse_cell
from ..tables.labels import (
    EMBEDDED,
    FOR_PROFIT,
    FROZEN_BEFORE,
    PLAN_SHEETS,
    RECORD,
    RUN,
    SAVED_CATCH,
    SAVED_OBJECTIVE,
    Label,
)
from ..tables.links import spellings
from ..tables.rows import Row
from ..tables.sheets import Sheets
from ..tables.values import Hints
from .settings import newer_format

_BEFORE_JSON = b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"
"""The bytes that may precede the opening brace: byte order marks, the zeros of UTF-16, and white space."""


class PlanFile(NamedTuple):
    """The rows of a schedule, and what is saved beside them, which has not been checked yet."""

    rows: list[Row]
    catch_t: Any = None
    frozen_before: Any = None
    record: Any = None
    """See ``schema/plan_record.py``. A workbook has it as text."""
    objective: Objective | None = None
    """Earlier releases kept no record, and said this among the options of the run."""
    book: Book | None = None


def read_plan_file(path: Path, case: Case, findings: Findings) -> PlanFile:
    """Read a workbook, a CSV file or a JSON file. Raises Refusal if it cannot be read at all."""
    if _is_json(path):
        return _read_json(path, findings)
    book = open_book(path)
    if is_text(path):  # The sheet has been saved by itself, under any name.
        book = {SCHEDULE.name: next(iter(book.values()))}
    return read_plan_sheets(book, case, findings)


def _is_json(path: Path) -> bool:
    if path.suffix.lower() == ".json":
        return True
    try:
        with path.open("rb") as file:
            return file.read(100).lstrip(_BEFORE_JSON).startswith(b"{")
    except (OSError, ValueError):  # Opening it as a workbook will say why.
        return False


def read_plan_sheets(book: Book, case: Case, findings: Findings) -> PlanFile:
    catch_t = _run_value(book, SAVED_CATCH)
    frozen_before = _run_value(book, FROZEN_BEFORE)

    findings.names[VESSELS.name, "vessel"] = set(spellings(case.vessels))
    sheets = Sheets(book, [SCHEDULE], findings)
    schedule = sheets.read(SCHEDULE, needed=True)
    unread_schedules = [name for name in sheets.unclaimed if _is_another_schedule(name, sheets)]
    sheets.warn_of(unread_schedules, schedule.sheet)
    objective = None
    if made_for := _run_value(book, SAVED_OBJECTIVE):
        objective = Objective.PROFIT if FOR_PROFIT.language_of(shown(made_for)) else Objective.CATCH
    return PlanFile(schedule.rows, catch_t, frozen_before, _record_text(book), objective, book)


def _record_text(book: Book) -> str | None:
    """Join the cells that start with a bar. A sheet of that name without any is the user's own."""
    sheets = [read_grid() for name, read_grid in book.items() if RECORD.language_of(name)]
    texts = [str(value) for grid in sheets for _row, cells in sorted(grid.rows.items()) for value in cells.values()]
    return "".join(text[1:] for text in texts if text.startswith("|")) or None


def _run_value(book: Book, label: Label) -> Value | None:
    """Return the value that stands beside a label on the Run sheet; if the label repeats, the last."""
    value = None
    for name, read_grid in book.items():
        if not RUN.language_of(name):
            continue
        for cells in read_grid().rows.values():
            filled = list(cells.values())
            if len(filled) > 1 and label.language_of(shown(filled[0])):
                value = filled[1]
    return value


def _is_another_schedule(name: str, sheets: Sheets) -> bool:
    """Tell whether a sheet that is not read has the name of a copy of the schedule, or has its columns."""
    is_report = any(label.language_of(name) for label in PLAN_SHEETS)
    is_embedded_input = EMBEDDED.language_of(name.partition(" ")[0])
    if is_report or is_embedded_input:
        return False
    return bool(sheets.original_of(name)) or sheets.holds(name, SCHEDULE)


def _read_json(path: Path, findings: Findings) -> PlanFile:
    remedy = msg("Correct it, or write the plan again with “trawlplan solve”.")
    not_a_plan = msg("This is not a plan: it needs “format”: 1, 2 or 3 and a “schedule” list.")
    try:
        document = json.loads(decode(read_bytes(path, limits.TEXT_BYTES)))
    except json.JSONDecodeError as error:
        problem = msg("The JSON is broken at line {line}, position {column}.", line=error.lineno, column=error.colno)
        raise Refusal(problem, remedy) from error
    except (ValueError, RecursionError) as error:
        raise Refusal(not_a_plan, remedy) from error
    if not isinstance(document, dict):
        raise Refusal(not_a_plan, remedy)

    format_number = document.get("format", FORMAT)
    if isinstance(format_number, int | float) and format_number > FORMAT:
        findings.faults.append(newer_format(format_number))
        return PlanFile([])
    is_known_format = any(format_number in (known, str(known)) for known in range(1, FORMAT + 1))
    entries = document.get("schedule")
    if not is_known_format or not isinstance(entries, list):
        raise Refusal(not_a_plan, remedy)
    if len(entries) > SCHEDULE.max_rows:
        raise Refusal(msg("The table is longer than the limit of {most:,} rows.", most=SCHEDULE.max_rows), remedy)

    rows = []
    for position, entry in enumerate(entries, 1):
        if isinstance(entry, dict):
            rows.append(_json_row(position, entry, findings))
        else:
            findings.faults.append(Fault(msg("Entry {row} of “schedule” is not an object.", row=position), remedy))
    options = document.get("options")
    made_for = options.get("objective") if isinstance(options, dict) else None
    objective = Objective(made_for) if made_for in list(Objective) else None
    return PlanFile(rows, document.get("catch_t"), document.get("frozen_before"), document, objective)


def _json_row(position: int, entry: dict[str, object], findings: Findings) -> Row:
    """Read an entry's fields as the cells of a Schedule sheet are read."""
    row = Row(position)
    for column in SCHEDULE.columns:
        value = entry.get(column.name)
        try:
            if not isinstance(value, str | int | float | None):
                raise Refusal(msg("This is not a single value."), column.kind.remedy())
            row.values[column.name] = parse_cell(column, None if value == "" else value, Hints())
        except Refusal as refusal:
            problem = problem_in_entry(position, column.name, refusal.problem)
            text = shown(value) if isinstance(value, str | int | float) else ""
            findings.faults.append(Fault(problem, refusal.remedy, value=text))
    return row


def problem_in_entry(position: int, field: str, problem: Message) -> Message:
    """Say where in the JSON a problem lies, since it has no cell to point at."""
    return msg("Entry {row} of “schedule”, field “{field}”. {problem}", row=position, field=field, problem=problem)
