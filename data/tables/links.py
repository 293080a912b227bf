"""Makes the checks that follow from the schema: names that must be listed elsewhere, and rows that must not repeat."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...language import Message, msg
from ..faults import Fault, Findings
from .declaration import Table
from .names import fold, is_short_form, is_slip, nearest
from .reshaping import merge_repeats
from .rows import Row, Rows
from .values import Name

Tables = Mapping[Table, Rows]

MOST_SUGGESTIONS = 100
"""Looking for the nearest name is slow, and nobody reads more."""


def link(tables: Tables, findings: Findings) -> None:
    """Give each name one spelling on all sheets, and report those that are unknown and the rows that repeat."""
    by_name = {table.name: rows for table, rows in tables.items()}
    name_columns = [
        (rows, column.name, column.kind)
        for table, rows in tables.items()
        for column in table.columns
        if isinstance(column.kind, Name)
    ]
    for rows, column, kind in name_columns:
        if not kind.source:
            respell(rows, column, _spellings_of(rows, column))
    for rows, column, kind in name_columns:
        _link_column(rows, column, kind, by_name, findings)
    for table, rows in tables.items():
        merge_repeats(table, rows, findings)


def _link_column(rows: Rows, column: str, kind: Name, tables: Mapping[str, Rows], findings: Findings) -> None:
    """Spell a column's names as the sheet that lists or shares them does, and check them against that listing."""
    source = kind.source or kind.shared_with
    if source is None:
        return
    sheet, listed_column = source
    listing = tables[sheet]
    if kind.also_source:
        second_sheet, filled_column = kind.also_source
        if second_sheet in tables:
            listing = _join(listing, tables[second_sheet], filled_column)
    check = _check_listed if kind.source else _check_shared
    is_complete = listing.complete(listed_column, *kind.within)
    for group, group_listing in _groups(rows, listing, kind.within):
        respell(group, column, _spellings_of(group_listing, listed_column))
        if is_complete:
            check(group, column, group_listing, listed_column, findings)


@dataclass
class _Joined(Rows):
    """Lists names from two sheets."""

    second_sheet: str = ""


def _join(listing: Rows, second: Rows, filled_column: str) -> Rows:
    """Add to a listing the rows of a second sheet that fill this column. A value that could not be read counts."""
    added = [row for row in second if not row.has(filled_column) or row[filled_column] is not None]
    whole = listing.whole and second.whole
    if not added:
        return replace(listing, whole=whole)
    return _Joined([*listing, *added], whole, listing.sheet, listing.struck, second.sheet)


def _groups(rows: Rows, listing: Rows, within: tuple[str, ...]) -> list[tuple[Rows, Rows]]:
    """Group the rows by the columns ``within``, and pair each group with its part of the listing."""
    if not within:
        return [(rows, listing)]
    listed = _group_by(listing, within)
    groups = _group_by(rows, within)
    return [(replace(rows, rows=group), replace(listing, rows=listed[key])) for key, group in groups.items()]


def _group_by(rows: Rows, columns: tuple[str, ...]) -> dict[tuple[object, ...], list[Row]]:
    """Group the rows by these columns, leaving out those in which one of them could not be read."""
    groups = defaultdict(list)
    for row in rows:
        if all(row.has(name) for name in columns if name in row.places):
            groups[tuple(map(row.values.get, columns))].append(row)
    return groups


def spellings(names: Iterable[str | None]) -> dict[str, str]:
    """Return the first spelling of each name, by its folded form."""
    first_spellings: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if name:
            first_spellings.setdefault(fold(name), name)
    return first_spellings


def _spellings_of(rows: Rows, column: str) -> dict[str, str]:
    return spellings([row.values.get(column) for row in rows])


def respell(rows: Collection[Row] | Rows, column: str, known: Mapping[str, str]) -> None:
    """Give the column's names their ``known`` spellings, which are keyed by folded name."""
    corrections = {}
    for name in {row.values.get(column) for row in rows}:
        if name and known.get(fold(name), name) != name:
            corrections[name] = known[fold(name)]
    if not corrections:
        return
    for row in rows:
        if row.values.get(column) in corrections:
            row.values[column] = corrections[row[column]]


def rows_by_name(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    """Return the rows that use each name in this column."""
    named_rows = defaultdict(list)
    for row in rows:
        if row.values.get(column):
            named_rows[row[column]].append(row)
    return named_rows


def reject(rows: list[Row], column: str, problem: Message, remedy: Message, findings: Findings) -> None:
    """Report this column in each row, and take its value out, so that no later check reports it again."""
    for row in rows:
        findings.faults.append(Fault(problem, remedy, row.places[column], row.values.pop(column)))


def _check_listed(rows: Rows, column: str, listing: Rows, listed_column: str, findings: Findings) -> None:
    """Reject each name that the listing lacks."""
    known = rows_by_name(listing, listed_column).keys()
    unknown = {name: using for name, using in rows_by_name(rows, column).items() if name not in known}
    for count, (name, using) in enumerate(unknown.items()):
        if fold(name) in listing.struck:
            problem = msg("On the sheet “{sheet}” this name is struck through.", sheet=listing.sheet)
            remedy = msg("Strike this row through too, or take the line off there.")
        else:
            problem = _not_listed(listing)
            remedy = msg("Correct it, or add it there.")
            if count < MOST_SUGGESTIONS and (guess := nearest(name, known)):
                remedy = msg("Did you mean “{name}”? If not, add it there.", name=guess)
        reject(using, column, problem, remedy, findings)


def _not_listed(listing: Rows) -> Message:
    if isinstance(listing, _Joined):
        return msg("Neither “{sheet}” nor “{other}” has this name.", sheet=listing.sheet, other=listing.second_sheet)
    return msg("The sheet “{sheet}” has no such name.", sheet=listing.sheet)


class _Side(NamedTuple):
    """This is one of two columns that use the same names."""

    sheet: str
    column: str
    uses: dict[str, list[Row]]


def _check_shared(rows: Rows, column: str, others: Rows, other_column: str, findings: Findings) -> None:
    """Reject, on both sheets, only the names that look like slips.

    An enterprise may have no vessels and a port no transit, so a name that one sheet lacks is no fault in itself.
    """
    if not rows.complete(column):
        return
    one = _Side(rows.sheet, column, rows_by_name(rows, column))
    other = _Side(others.sheet, other_column, rows_by_name(others, other_column))
    _reject_slips(one, other, findings)
    _reject_slips(other, one, findings)


def _reject_slips(side: _Side, other: _Side, findings: Findings) -> None:
    unmatched = [name for name in side.uses if name not in other.uses]
    for name in unmatched[:MOST_SUGGESTIONS]:
        slips = (candidate for candidate in other.uses if is_slip(name, candidate))
        short_forms = (
            candidate for candidate in other.uses if candidate not in side.uses and is_short_form(name, candidate)
        )
        guess = next(slips, None) or next(short_forms, None)
        # When neither spelling has a partner, the rarer one is blamed, once.
        if guess and (guess in side.uses or len(side.uses[name]) <= len(other.uses[guess])):
            problem = msg("The sheet “{sheet}” has no such name, but has “{name}”.", sheet=other.sheet, name=guess)
            remedy = msg("Spell the two alike; or, if they do differ, make the names less alike.")
            reject(side.uses.pop(name), side.column, problem, remedy, findings)
