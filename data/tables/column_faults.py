"""Reports the columns that a table lacks, and those on its sheet that are not recognised."""

import re
from collections.abc import Set

from ...language import Message, msg
from ..faults import Fault, Findings, column_letters
from ..formats.grid import Cell
from .asides import PART
from .columns import unclear_column
from .declaration import Column
from .header import Header
from .labels import MONTHS, NEAR, joined
from .recognising import column_named
from .species import SQUID, common
from .units import is_unit
from .values import Number, is_figure

_KIND_OF_QUOTA = re.compile(
    r"инвест|промышл|прибреж|дополнит|доп\.|invest|industrial|coastal|additional", re.IGNORECASE
)


def report_columns(header: Header, unknown: dict[int, Cell], supplied: Set[str], findings: Findings) -> None:
    """Report what is absent and what is unknown, each column once.

    ``unknown`` has the heads that name no column, and each step takes out those that it has explained.
    ``supplied`` are the columns whose values stand in headings or across a matrix.
    """
    _report_under_known_heads(header, unknown, findings)
    if "tonnes" in header.table.figures:
        _report_parts_of_quota(header, unknown, findings)
    _report_near_misses(header, unknown, _absent(header, supplied), findings)
    absent = _absent(header, supplied)
    _report_missing(header, unknown, absent, findings)
    _report_missing_months(header, [column for column in absent if column.label in MONTHS], findings)
    if header.table.ignored is not None:
        _warn_of_ignored(header, unknown, findings)


def _absent(header: Header, supplied: Set[str]) -> list[Column]:
    """Return the table's columns that the sheet does not give, and that have not been reported yet."""
    accounted_for = {*header.positions, *header.unread, *supplied}
    return [column for column in header.table.columns if column.name not in accounted_for]


def _report_under_known_heads(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    """Report an unknown head under a known one, such as “время” under a merged “Ремонт”."""
    for position in list(unknown):
        for above in header.heads[position][:-1]:
            match = None if above.value is None else column_named(header.table, above.value)
            if match:
                findings.faults.append(unclear_column(header, position, above))
                if match.column.name not in header.positions:
                    header.unread.add(match.column.name)
                del unknown[position]
                break


def _report_parts_of_quota(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    """Report “Инвестиционная квота” beside “Квота”, since it may be in that figure or on top of it."""
    for position, head in list(unknown.items()):
        if not _KIND_OF_QUOTA.search(head.text) or PART.match(head.text):
            continue
        if not any(is_figure(cell.value) for cell in header.values(position)):
            continue
        remedy = msg(
            "If it adds to the quota, add the parts up in one column “{name}”. If not, rename it “notes”.",
            name=header.table["tonnes"].label,
        )
        findings.faults.append(Fault(msg("This may be a part of the quota."), remedy, head.place, head.text))
        if "tonnes" not in header.positions:
            header.unread.add("tonnes")
        del unknown[position]


def _report_near_misses(header: Header, unknown: dict[int, Cell], absent: list[Column], findings: Findings) -> None:
    """Stop the reading at a head that is nearly that of an absent column: ignoring it would drop its figures."""
    pairs = [
        (column.label.likeness(head.text), index, position)
        for index, column in enumerate(absent)
        for position, head in unknown.items()
    ]
    for likeness, index, position in sorted(pairs, reverse=True):
        column = absent[index]
        if position not in unknown or column.name in header.unread:
            continue
        is_certain = column.name == "species" and _holds_species(header, position)
        # “Jly” is too short to be near anything, but it stands where July should.
        if not (is_certain or likeness >= NEAR or _is_place_of_month(column, position, header)):
            continue
        head = unknown.pop(position)
        if column.since > findings.known_format and not is_certain:
            findings.warn(msg("This column is ignored."), _rename_to(column), [head.place], head.text)
        else:
            findings.faults.append(Fault(msg("No column has this name."), _rename_to(column), head.place, head.text))
            header.unread.add(column.name)


def _rename_to(column: Column) -> Message:
    kind = column.kind
    if isinstance(kind, Number) and kind.unit and not kind.share:
        return msg(
            "If it is “{name}”, rename it so, with its figures in “{unit}”.", name=column.label, unit=kind.unit.label
        )
    return msg("If it is “{name}”, rename it so.", name=column.label)


def _holds_species(header: Header, position: int) -> bool:
    """Tell whether most of the column's cells name common species, and not squid alone."""
    species = [common(cell.text) for cell in header.values(position)]
    return species.count(None) < len(species) / 2 and bool(set(species) - {None, SQUID})


def _is_place_of_month(column: Column, position: int, header: Header) -> bool:
    """Tell whether the column is a month, and would stand at this position to judge by some other month."""
    if column.label not in MONTHS:
        return False
    january = position - MONTHS.index(column.label)
    return any(header.positions.get(month.en) == january + index for index, month in enumerate(MONTHS))


def _report_missing(header: Header, unknown: dict[int, Cell], absent: list[Column], findings: Findings) -> None:
    """Report each absent column that is required, and each month whose figures stand without a head."""
    headless = header.filled - header.heads.keys()
    likeliest_position = min(headless | unknown.keys(), default=max(header.heads, default=0) + 1)
    for column in absent:
        month_position = next((position for position in headless if _is_place_of_month(column, position, header)), None)
        if month_position or not column.optional:
            problem = msg("The column “{name}” is missing.", name=column.label)
            place = header.grid.place(header.row, month_position or likeliest_position)
            findings.faults.append(Fault(problem, _add_or_rename(unknown), place))
            header.unread.add(column.name)


def _report_missing_months(header: Header, absent_months: list[Column], findings: Findings) -> None:
    sheet = header.grid.place()
    heads = [header.lowest_head(header.positions[month.en]) for month in MONTHS if month.en in header.positions]
    add_months = msg("Add a column for each month, from Jan to Dec.")
    if len(absent_months) == len(MONTHS):
        findings.faults.append(Fault(msg("The sheet has no month columns."), add_months, sheet))
    elif [head.text.strip() for head in heads] == ["I", "II", "III", "IV"]:
        findings.faults.append(Fault(msg("These may be quarters and not months."), add_months, heads[0].place, "I–IV"))
    elif absent_months:
        names = joined([month.label for month in absent_months])
        problem = msg("Months without a column count as closed: {names}.", names=names)
        findings.warn(problem, msg("Add the columns if there is fishing then."), [sheet])


def _add_or_rename(unknown: dict[int, Cell]) -> Message:
    if not unknown:
        return msg("Add it, or correct its header.")
    heads = ", ".join(f"{cell.place.cell} “{cell.text[:40]}”" for cell in list(unknown.values())[:8])
    return msg("Add it, or give its name to one of the columns that are not recognised: {heads}.", heads=heads)


def _warn_of_ignored(header: Header, unknown: dict[int, Cell], findings: Findings) -> None:
    """Warn of the columns with an unknown head or with none, unless they hold only units."""
    for position, head in unknown.items():
        if not all(is_unit(cell.text) for cell in header.values(position)):
            remedy = msg("Check its header if it should be read.")
            findings.warn(msg("This column is ignored."), remedy, [head.place], head.text)
    for position in sorted(header.filled - header.heads.keys()):
        cells = [cell for cell in header.values(position) if not is_unit(cell.text)]
        # To the left of the table, figures only number its rows.
        if position > min(header.heads) and (any(is_figure(cell.value) for cell in cells) or len(cells) > 1):
            problem = msg("Column {letters} has no header and is ignored.", letters=column_letters(position))
            findings.warn(problem, msg("Give it a header if it should be read."), [cells[0].place], cells[0].text)
