"""Brings rows to one for each key: months side by side, each road apart, and the parts of an amount added up."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from math import fsum

from ...language import Message, msg
from ..faults import Fault, Findings, Place, spans_of
from .asides import PART
from .declaration import Column, Table
from .header import Header
from .layouts import FIGURE, MONTH, by_month
from .names import fold, years_in
from .rows import Row, Rows
from .values import Name

_ROAD = r"(?:№\s*)?[1-9]\d?[^\W\d]?"
_BETWEEN = r"\s*(?:[,;]|\s(?:и|and)\s)\s*"
_COUNTS = re.compile(r"дороги|roads|(число|количество|кол-во) дорог|number of roads", re.IGNORECASE)


def months_side_by_side(table: Table, rows: Rows, findings: Findings) -> Rows:
    """From a row for each month."""
    settle_repeats(by_month(table), rows, findings)
    wide: dict[object, Row] = {}
    for row in rows:
        names = {name: value for name, value in row.values.items() if name not in (MONTH.name, FIGURE)}
        empty = Row(row.number, {month.name: month.default for month in table.months} | names, row.places)
        own = wide.setdefault(tuple(fold(str(value)) for value in names.values()), empty)
        if row.has(MONTH.name, FIGURE):
            own.values[row[MONTH.name].en] = row[FIGURE]
    return replace(rows, rows=list(wide.values()))


def each_road_apart(table: Table, header: Header, rows: Rows, findings: Findings) -> Rows:
    """“1, 2, 3” is three roads, and so is 3 under “Число дорог”."""
    column = next((column for column in table.columns if column.listed), None)
    if column is None or column.name not in header.positions:
        return rows
    name, defines = column.name, isinstance(column.kind, Name) and not column.kind.source
    in_fishery = Counter((row.values.get("zone"), row.values.get("species")) for row in rows)
    head = header.heads[header.positions[name]][-1].text
    may_count = defines and _COUNTS.match(head.strip()) and max(in_fishery.values(), default=0) == 1
    apart = []
    for row in rows:
        text = row.values.get(name) or ""
        roads = [text]
        if re.fullmatch(rf"{_ROAD}({_BETWEEN}{_ROAD})+|{_ROAD}([ /]{_ROAD}){{2,}}", text):
            roads = re.findall(r"\d+[^\W\d]?(?!\w)", text)
        elif may_count and re.fullmatch(r"[1-9]\d?", text):
            roads = [str(n + 1) for n in range(int(text))]
        elif defines and in_fishery[row.values.get("zone"), row.values.get("species")] == 1:
            _question_only_road(text, row.places[name], findings)
        if len(roads) > 1:
            problem = msg("This is read as the roads {roads}.", roads="; ".join(roads))
            findings.warn(problem, msg("Give each road a row of its own if that is wrong."), [row.places[name]], text)
        apart += [row] if roads == [text] else [replace(row, values={**row.values, name: road}) for road in roads]
    return replace(rows, rows=apart)


def _question_only_road(text: str, place: Place, findings: Findings) -> None:
    """Russian Excel makes a number of “1,2”."""
    problem = msg("This may be several roads, and would be read as one.")
    remedy = msg("Give each road a row of its own; or name the one road in a word or a number.")
    if re.search(rf"{_BETWEEN}|^1\s*([-–—…]|\.{{2,}})\s*[3-9]$|^1[. ]2(\.3)?$", text):
        findings.faults.append(Fault(problem, remedy, place, text))
    elif re.fullmatch(r"\d\s*[-–—/]\s*\d", text):
        findings.warn(problem, remedy, [place], text)


def settle_repeats(table: Table, rows: Rows, findings: Findings) -> None:
    """Rows with one key are added up if they are parts of an amount, and are otherwise a fault."""
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        is_keyed = table.key and row.has(*table.key)
        groups[
            tuple([fold(own) if type(own) is str else own for own in map(row.values.get, table.key)])
            if is_keyed
            else id(row)
        ].append(row)
    amount = next((column for column in table.columns if column.additive), None)
    kept, added = [], []
    for group in groups.values():
        obstacle = len(group) > 1 and _obstacle(table, amount, group)
        if obstacle:
            _report(table, group, obstacle, findings)
        if amount and len(group) > 1 and not obstacle:
            kept.append(_added(amount, group))
            added.append(group)
        else:
            kept += group
    if amount and added:
        rows.rows, first = kept, added[0]
        problem = msg(
            "Rows that are parts of one figure are added up: {rows}. The first sum is {total:,.10g}.",
            rows=spans_of(row.places[amount.name].line for group in added for row in group),
            total=_added(amount, first).values.get(amount.name, 0),
        )
        remedy = msg("If a row was entered twice, delete the copy.")
        findings.warn(problem, remedy, [first[1].places[amount.name]], _key_text(table, first[0]))


def _added(amount: Column, group: list[Row]) -> Row:
    """Its other names are those of the largest part: a day on two roads counts on one."""
    if not all(row.has(amount.name) for row in group):
        return next(row for row in group if not row.has(amount.name))
    largest, total = max(group, key=lambda row: row[amount.name]), fsum(row[amount.name] for row in group)
    total = int(total) if isinstance(largest[amount.name], int) else round(total, 9)
    return replace(largest, number=group[0].number, values={**largest.values, amount.name: total})


def _obstacle(table: Table, amount: Column | None, group: list[Row]) -> Message | None:
    """Why the rows cannot be added up, as the remedy."""
    is_copy = any(row.values == group[0].values and row.asides == group[0].asides for row in group[1:])
    if amount is None or amount.name not in group[0].places:
        if is_copy:
            return msg("They say the same, so delete one of them.")
        return msg("Make one row of them with the figures that hold; or, if they are different things, rename one.")
    figures = [column.name for column in table.columns if not isinstance(column.kind, Name) and column is not amount]
    amounts = [row.values.get(amount.name, 0) for row in group]
    is_doubtful = any(PART.fullmatch(text) for row in group for text in row.asides)
    if "date" not in table.key:  # hauls are often alike, and any one may be the sum of two others
        years = {frozenset(year for text in row.asides for year in years_in(text)) for row in group}
        is_doubtful = is_doubtful or is_copy or None in amounts or len(years) > 1
        is_doubtful = is_doubtful or (len(group) > 2 and abs(2 * max(amounts) - sum(amounts)) < 0.051)
    if is_doubtful or len({(row.context, *map(row.values.get, figures)) for row in group}) > 1:
        return msg(
            "If they are parts of one figure, add them up in one row. If one is a copy or out of date, delete it."
        )
    return None


def _key_text(table: Table, row: Row) -> str:
    return " / ".join(str(row[name]) for name in table.key if row.values.get(name) is not None)


def _report(table: Table, group: list[Row], remedy: Message, findings: Findings) -> None:
    first, row, *more = group
    column = next(name for name in table.key if name in row.places)
    differing = (name for name in table.key if row.places.get(name) != first.places.get(name))
    shown = next(differing, column) if row.places[column].row != row.number or row.number == first.number else column
    place, other = row.places[shown], first.places[shown]
    problem = msg("Row {row} repeats row {first}.", row=place.line, first=other.line)
    if place.row == other.row:
        problem = msg("This repeats {cell}.", cell=other.cell)
    findings.faults.append(
        Fault(problem, remedy, place, _key_text(table, row), (other, *(own.places[shown] for own in more)))
    )
    for own in (row, *more):
        del own.values[column]
