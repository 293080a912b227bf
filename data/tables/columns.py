"""Settles which of a header's columns are read, and reports those that are missing, doubled or in doubt."""

import re
from collections import defaultdict
from collections.abc import Set

from ...language import Message, msg
from ..faults import Fault, Findings, column_letters
from ..formats.grid import Cell
from .asides import PART
from .declaration import Column
from .header import Header
from .labels import MONTHS, NEAR, UNIT, YEAR, Label
from .recognising import column_named
from .species import SQUID, common
from .units import is_unit
from .values import Number, is_dash, is_figure

_KIND_OF_QUOTA = re.compile(
    "инвест|промышл|прибреж|дополнит|доп\\.|invest|industrial|coastal|additional", re.IGNORECASE
)


def settle_columns(header: Header, findings: Findings) -> dict[int, Cell]:
    """Fill in the positions. Returns the heads that name no column."""
    table, candidates, unknown = header.table, defaultdict(list), {}
    for position, head in header.heads.items():
        own = head[-1]
        if position in header.across:
            continue
        if found := header.matches.get(position):
            if not _is_users_own(found.column, header, position, findings):
                candidates[found.column.name].append(position)
        elif UNIT.language_of(own.text) or UNIT.language_of(" ".join(cell.text for cell in head)):
            header.unit_columns.append(position)
        elif YEAR.language_of(own.text) and table.figures and findings.year and table[table.figures[0]].additive:
            header.year_column = position
        elif position in header.filled and not any(label.language_of(own.text) for label in table.ignored or ()):
            unknown[position] = own
    for name, positions in candidates.items():
        _choose(table[name], positions, header, findings)
    return unknown


def _is_users_own(column: Column, header: Header, position: int, findings: Findings) -> bool:
    """A format 1 workbook may have “Причина” over free text, or “power” over kilowatts."""
    head = header.heads[position][-1]
    if column.since == 1 or not findings.may_be_format_1 or "_" in head.text:
        return False
    alike = [column.kind.resembles(cell.text) for cell in header.values(position) if not is_dash(cell.value)]
    if alike.count(False) <= alike.count(True):
        return False
    remedy = msg("If it should be read, each cell must hold {expected}.", expected=column.kind.expected())
    findings.warn(msg("This column is taken for one of your own, and ignored."), remedy, [head.place], head.text)
    return True


def is_for_another_year(header: Header, position: int, findings: Findings) -> bool:
    years = header.years(position)
    return bool(findings.year and years) and findings.year not in years


def another_year(header: Header, position: int, findings: Findings, *, is_only: bool) -> Fault:
    head, years = header.heads[position][-1], {"year": max(header.years(position)), "own": findings.year}
    if is_only:
        problem = msg("This column is for {year}, and the plan is for {own}.", **years)
        remedy = msg("Add a column for {own}; or, if these figures hold for it too, correct the header.", **years)
        return Fault(problem, remedy, head.place, head.text)
    problem = msg("This column is for {year}, so the one for {own} is read in its place.", **years)
    return Fault(problem, msg("Correct the headers if that is wrong."), head.place, head.text)


def _choose(column: Column, positions: list[int], header: Header, findings: Findings) -> None:
    """Of the columns with one name: the one for the case's year, and then the one with the closest word."""
    stale = [at for at in positions if is_for_another_year(header, at, findings)]
    if stale != positions:
        findings.warnings += (another_year(header, at, findings, is_only=False) for at in stale)
        positions = [at for at in positions if at not in stale]
    elif column.additive:
        findings.faults.append(another_year(header, stale[-1], findings, is_only=True))
        header.unread.add(column.name)
        return
    elif column.label not in MONTHS:
        findings.warnings.append(another_year(header, stale[-1], findings, is_only=True))
    first, *others = sorted(positions, key=lambda at: header.matches[at].rank)
    header.positions[column.name], own = first, header.heads[first][-1]
    findings.votes += [header.matches[first].language] * any(map(str.isalpha, own.text.strip("IVX")))
    for at in others:
        head = header.heads[at][-1]
        problem = msg("The column “{name}” is also in {cell}.", name=column.label, cell=own.place.cell)
        if header.matches[at].rank > header.matches[first].rank:
            header.rivals.append(at)
            findings.warn(problem, msg("That one is read, and this one is ignored."), [head.place], head.text)
        elif head != own:
            remedy = msg("Rename the one that is not to be read. If they are parts of one figure, add them up in one.")
            findings.faults.append(Fault(problem, remedy, head.place, head.text, (own.place,)))
            header.unread.add(column.name)
        elif at in header.filled:
            _report_unnamed(header, at, head, findings)


def _report_unnamed(header: Header, position: int, above: Cell, findings: Findings) -> None:
    problem = msg(
        "It is unclear what column {letters} under “{head}” holds.", letters=column_letters(position), head=above.text
    )
    remedy = msg(
        "Give it a header of its own, or “notes” if it is not to be read. Parts of one figure go in one column."
    )
    own = header.heads[position][-1]
    place = header.grid.place(header.rows[-1], position) if own == above else own.place
    findings.faults.append(Fault(problem, remedy, place, own.text))


def report_columns(header: Header, unknown: dict[int, Cell], supplied: Set[str], findings: Findings) -> None:
    """``supplied`` are the columns whose values stand in headings or across a matrix."""
    absent = [c for c in header.table.columns if c.name not in {*header.positions, *header.unread, *supplied}]
    _under_known_heads(header, unknown, findings)
    _parts_of_a_quota(header, unknown, findings)
    _near_misses(header, unknown, [column for column in absent if column.name not in header.unread], findings)
    _missing(header, unknown, [column for column in absent if column.name not in header.unread], findings)
    if header.table.ignored is not None:
        _warn_of_ignored(header, unknown, findings)


def _under_known_heads(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    """As “время” under a merged “Ремонт”."""
    for position in list(unknown):
        for above in header.heads[position][:-1]:
            found = above.value is not None and column_named(header.table, above.value)
            if found and position in unknown:
                _report_unnamed(header, position, above, findings)
                header.unread |= {found.column.name} - header.positions.keys()
                del unknown[position]


def _parts_of_a_quota(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    """“Инвестиционная квота” beside “Квота” may be in it or on top of it."""
    for at, cell in list(unknown.items()) if "tonnes" in header.table.figures else ():
        if (
            _KIND_OF_QUOTA.search(cell.text)
            and not PART.match(cell.text)
            and any(is_figure(own.value) for own in header.values(at))
        ):
            remedy = msg(
                "If it adds to the quota, add the parts up in one column “{name}”. If not, rename it “notes”.",
                name=header.table["tonnes"].label,
            )
            findings.faults.append(Fault(msg("This may be a part of the quota."), remedy, cell.place, cell.text))
            header.unread |= {"tonnes"} - header.positions.keys()
            del unknown[at]


def _holds_species(header: Header, position: int) -> bool:
    named = [common(cell.text) for cell in header.values(position)]
    return named.count(None) < len(named) / 2 and bool(set(named) - {None, SQUID})


def _near_misses(header: Header, unknown: dict[int, Cell], absent: list[Column], findings: Findings) -> None:
    """A header that is nearly that of an absent column stops the reading: ignoring it would drop its figures."""
    pairs = [
        (column.label.likeness(cell.text), i, at) for i, column in enumerate(absent) for at, cell in unknown.items()
    ]
    for likeness, i, position in sorted(pairs, reverse=True):
        column = absent[i]
        # “Jly” is too short to be near anything, but it stands where July should.
        is_certain = column.name == "species" and _holds_species(header, position)
        is_near = (
            is_certain or likeness >= NEAR or (column.label in MONTHS and _stands_in_order(column, position, header))
        )
        if not is_near or position not in unknown or column.name in header.unread:
            continue
        remedy, cell = msg("If it is “{name}”, rename it so.", name=column.label), unknown.pop(position)
        if isinstance(column.kind, Number) and column.kind.unit and not column.kind.share:
            remedy = msg(
                "If it is “{name}”, rename it so, with its figures in “{unit}”.",
                name=column.label,
                unit=column.kind.unit.label,
            )
        if column.since > 1 and findings.may_be_format_1 and not is_certain:
            findings.warn(msg("This column is ignored."), remedy, [cell.place], cell.text)
        else:
            findings.faults.append(Fault(msg("No column has this name."), remedy, cell.place, cell.text))
            header.unread.add(column.name)


def _stands_in_order(month: Column, position: int, header: Header) -> bool:
    index = MONTHS.index(month.label)
    return any(header.positions.get(other.en) == position + i - index for i, other in enumerate(MONTHS))


def _missing(header: Header, unknown: dict[int, Cell], absent: list[Column], findings: Findings) -> None:
    grid, months = header.grid, [column for column in absent if column.label in MONTHS]
    headless = header.filled - header.heads.keys()
    for column in absent:
        position = next((at for at in headless if column in months and _stands_in_order(column, at, header)), None)
        if position or not column.optional:
            problem, remedy = msg("The column “{name}” is missing.", name=column.label), _add_or_rename(unknown)
            place = grid.place(header.row, position or min(headless | unknown.keys(), default=max(header.heads) + 1))
            findings.faults.append(Fault(problem, remedy, place))
            header.unread.add(column.name)
    given = [header.heads[header.positions[month.en]][-1] for month in MONTHS if month.en in header.positions]
    if len(months) == len(MONTHS):
        remedy = msg("Add a column for each month, from Jan to Dec.")
        findings.faults.append(Fault(msg("The sheet has no month columns."), remedy, grid.place()))
    elif [cell.text.strip() for cell in given] == ["I", "II", "III", "IV"]:
        remedy = msg("Add a column for each month, from Jan to Dec.")
        findings.faults.append(Fault(msg("These may be quarters and not months."), remedy, given[0].place, "I–IV"))
    elif months:
        names = Label(", ".join(month.label.en for month in months), ", ".join(month.label.ru for month in months))
        problem = msg("Months without a column count as closed: {names}.", names=names)
        findings.warn(problem, msg("Add the columns if there is fishing then."), [grid.place()])


def _add_or_rename(unknown: dict[int, Cell]) -> Message:
    if not unknown:
        return msg("Add it, or correct its header.")
    heads = ", ".join(f"{cell.place.cell} “{cell.text[:40]}”" for cell in list(unknown.values())[:8])
    return msg("Add it, or give its name to one of the columns that are not recognised: {heads}.", heads=heads)


def _warn_of_ignored(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    for position, cell in unknown.items():
        if not all(is_unit(own.text) for own in header.values(position)):
            findings.warn(
                msg("This column is ignored."), msg("Check its header if it should be read."), [cell.place], cell.text
            )
    for position in sorted(header.filled - header.heads.keys()):
        cells = [cell for cell in header.values(position) if not is_unit(cell.text)]
        # To the left of the table, figures only number its rows.
        if position > min(header.heads) and (any(is_figure(cell.value) for cell in cells) or len(cells) > 1):
            problem = msg("Column {letters} has no header and is ignored.", letters=column_letters(position))
            findings.warn(problem, msg("Give it a header if it should be read."), [cells[0].place], cells[0].text)
