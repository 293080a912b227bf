"""Brings rows to one for each key: months side by side, each road apart, and the parts of an amount added up."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from math import fsum

from ...language import Message, msg
from ..faults import Fault, Findings, Place, spans_of
from .asides import PART
from .declaration import Column, Table
from .groups import SUM_TOLERANCE
from .header import Header
from .layouts import FIGURE, MONTH, by_month
from .names import fold, years_in
from .rows import Row, Rows
from .values import Name

_ROAD = r"(?:№\s*)?[1-9]\d?[^\W\d]?"
_BETWEEN = r"\s*(?:[,;]|\s(?:и|and)\s)\s*"
_COUNTS = re.compile(r"дороги|roads|(число|количество|кол-во) дорог|number of roads", re.IGNORECASE)


def months_side_by_side(table: Table, rows: Rows, findings: Findings) -> Rows:
    """Turn a row for each month into rows with twelve months each."""
    merge_repeats(by_month(table), rows, findings)
    defaults = {month.name: month.default for month in table.months}
    wide_rows: dict[object, Row] = {}
    for row in rows:
        names = {name: value for name, value in row.values.items() if name not in (MONTH.name, FIGURE)}
        key = tuple(fold(str(value)) for value in names.values())
        if key not in wide_rows:
            wide_rows[key] = Row(row.number, defaults | names, row.places)
        if row.has(MONTH.name, FIGURE):
            wide_rows[key].values[row[MONTH.name].en] = row[FIGURE]
    return replace(rows, rows=list(wide_rows.values()))


def _fishery_of(row: Row) -> tuple[object, object]:
    return row.values.get("zone"), row.values.get("species")


def each_road_apart(table: Table, header: Header, rows: Rows, findings: Findings) -> Rows:
    """Give each road a row. “1, 2, 3” is three roads, and so is 3 under “Число дорог”."""
    column = next((column for column in table.columns if column.listed), None)
    if column is None or column.name not in header.positions:
        return rows
    defines_roads = isinstance(column.kind, Name) and not column.kind.source
    rows_in_fishery = Counter(map(_fishery_of, rows))
    head = header.lowest_head(header.positions[column.name]).text.strip()
    may_be_counts = defines_roads and _COUNTS.match(head) and max(rows_in_fishery.values(), default=0) == 1
    apart = []
    for row in rows:
        text = row.values.get(column.name) or ""
        roads = [text]
        if re.fullmatch(rf"{_ROAD}({_BETWEEN}{_ROAD})+|{_ROAD}([ /]{_ROAD}){{2,}}", text):
            roads = re.findall(r"\d+[^\W\d]?(?!\w)", text)
        elif may_be_counts and re.fullmatch(r"[1-9]\d?", text):
            roads = [str(number) for number in range(1, int(text) + 1)]
        elif defines_roads and rows_in_fishery[_fishery_of(row)] == 1:
            _question_only_road(text, row.places[column.name], findings)
        if len(roads) > 1:
            problem = msg("This is read as the roads {roads}.", roads="; ".join(roads))
            remedy = msg("Give each road a row of its own if that is wrong.")
            findings.warn(problem, remedy, [row.places[column.name]], text)
        if roads == [text]:
            apart.append(row)
        else:
            apart += [replace(row, values={**row.values, column.name: road}) for road in roads]
    return replace(rows, rows=apart)


def _question_only_road(text: str, place: Place, findings: Findings) -> None:
    """Report a fishery's only road if its name may be a list or a range. Russian Excel makes a number of “1,2”."""
    problem = msg("This may be several roads, and would be read as one.")
    remedy = msg("Give each road a row of its own; or name the one road in a word or a number.")
    if re.search(rf"{_BETWEEN}|^1\s*([-–—…]|\.{{2,}})\s*[3-9]$|^1[. ]2(\.3)?$", text):
        findings.faults.append(Fault(problem, remedy, place, text))
    elif re.fullmatch(r"\d\s*[-–—/]\s*\d", text):
        findings.warn(problem, remedy, [place], text)


def merge_repeats(table: Table, rows: Rows, findings: Findings) -> None:
    """Add up the rows with one key if they are parts of an amount, and otherwise report them."""
    amount = next((column for column in table.columns if column.additive), None)
    kept = []
    added_groups = []
    for group in _group_by_key(table, rows):
        if len(group) == 1:
            kept += group
        elif remedy := _why_not_added(table, amount, group):
            _report_repeats(table, group, remedy, findings)
            kept += group
        else:
            assert amount is not None
            kept.append(_add_up(amount, group))
            added_groups.append(group)
    if amount and added_groups:
        rows.rows = kept
        _warn_of_sums(table, amount, added_groups, findings)


def _group_by_key(table: Table, rows: Rows) -> list[list[Row]]:
    """Group the rows that agree in the table's key. A row whose key could not be read stands alone."""
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        if table.key and row.has(*table.key):
            key = [fold(value) if type(value) is str else value for value in map(row.values.get, table.key)]
            groups[tuple(key)].append(row)
        else:
            groups[id(row)].append(row)
    return list(groups.values())


def _add_up(amount: Column, group: list[Row]) -> Row:
    """Make one row of the parts. Its other names are those of the largest part: a day on two roads counts on one."""
    for row in group:
        if not row.has(amount.name):
            return row
    largest = max(group, key=lambda row: row[amount.name])
    total = fsum(row[amount.name] for row in group)
    total = int(total) if isinstance(largest[amount.name], int) else round(total, 9)
    return replace(largest, number=group[0].number, values={**largest.values, amount.name: total})


def _warn_of_sums(table: Table, amount: Column, groups: list[list[Row]], findings: Findings) -> None:
    first_group = groups[0]
    problem = msg(
        "Rows that are parts of one figure are added up: {rows}. The first sum is {total:,.10g}.",
        rows=spans_of(row.places[amount.name].line for group in groups for row in group),
        total=_add_up(amount, first_group).values.get(amount.name, 0),
    )
    remedy = msg("If a row was entered twice, delete the copy.")
    findings.warn(problem, remedy, [first_group[1].places[amount.name]], _key_text(table, first_group[0]))


def _has_copy(group: list[Row]) -> bool:
    first, *others = group
    return any(row.values == first.values and row.asides == first.asides for row in others)


def _why_not_added(table: Table, amount: Column | None, group: list[Row]) -> Message | None:
    """Return the remedy for rows with one key that cannot be added up, or None if they can."""
    if amount is None or amount.name not in group[0].places:
        if _has_copy(group):
            return msg("They say the same, so delete one of them.")
        return msg("Make one row of them with the figures that hold; or, if they are different things, rename one.")
    if _are_parts(table, amount, group):
        return None
    return msg("If they are parts of one figure, add them up in one row. If one is a copy or out of date, delete it.")


def _are_parts(table: Table, amount: Column, group: list[Row]) -> bool:
    """Tell whether nothing suggests that the rows are other than separate parts of one amount."""
    if any(PART.fullmatch(text) for row in group for text in row.asides):
        return False
    other_figures = [
        column.name for column in table.columns if not isinstance(column.kind, Name) and column is not amount
    ]
    if len({(row.context, *map(row.values.get, other_figures)) for row in group}) > 1:
        return False
    if "date" in table.key:  # Hauls are often alike, and any one may be the sum of two others.
        return True
    amounts = [row.values.get(amount.name, 0) for row in group]
    years_by_row = {frozenset(year for text in row.asides for year in years_in(text)) for row in group}
    if _has_copy(group) or None in amounts or len(years_by_row) > 1:
        return False
    one_is_total = len(group) > 2 and abs(2 * max(amounts) - sum(amounts)) < SUM_TOLERANCE
    return not one_is_total


def _key_text(table: Table, row: Row) -> str:
    return " / ".join(str(row[name]) for name in table.key if row.values.get(name) is not None)


def _report_repeats(table: Table, group: list[Row], remedy: Message, findings: Findings) -> None:
    """Report the rows after the first, and take out a part of their key so that no later check counts them."""
    first, second, *more = group
    key_column = next(name for name in table.key if name in second.places)
    shown_column = key_column
    # Under a heading or in a matrix, both rows may have that name from one cell. Then point to where they differ.
    if second.places[key_column].row != second.number or second.number == first.number:
        differing = (name for name in table.key if second.places.get(name) != first.places.get(name))
        shown_column = next(differing, key_column)
    place = second.places[shown_column]
    first_place = first.places[shown_column]
    if place.row == first_place.row:
        problem = msg("This repeats {cell}.", cell=first_place.cell)
    else:
        problem = msg("Row {row} repeats row {first}.", row=place.line, first=first_place.line)
    also = (first_place, *(row.places[shown_column] for row in more))
    findings.faults.append(Fault(problem, remedy, place, _key_text(table, second), also))
    for row in (second, *more):
        del row.values[key_column]
