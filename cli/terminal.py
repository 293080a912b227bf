"""Prints results on stdout and warnings on stderr. All text goes out as it is: none of it is read as markup."""

import sys
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ..language import _

if TYPE_CHECKING:
    from ..reports.tables import Table

_WIDTH_OF_A_PIPE = 200


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _WIDTH_OF_A_PIPE
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def _is_control(letter: str) -> bool:
    return letter < " " or "\x7f" <= letter <= "\x9f"


def _text(text: object, style: str = "") -> Text:
    """Make one line safe to print: a name from a workbook must not be able to steer the terminal."""
    printable = "".join(" " if _is_control(letter) else letter for letter in str(text))
    return Text(printable, style=style, overflow="fold")


def _stacked(lines: list[str]) -> Text:
    return Text("\n").join(_text(line) for line in lines)


def _print_lines(text: object, style: str, *, stderr: bool) -> None:
    target = console(stderr=stderr)
    for line in str(text).split("\n"):
        target.print(_text(line, style), soft_wrap=not target.is_terminal)


def say(text: object = "", style: str = "") -> None:
    """Print a result, on stdout."""
    _print_lines(text, style, stderr=False)


def note(text: object) -> None:
    """Print a remark that is no part of the result, on stderr."""
    _print_lines(text, "", stderr=True)


def warn(text: object) -> None:
    _print_lines(_("Warning: {text}", text=text), "yellow", stderr=True)


def complain(text: object) -> None:
    """Print an error, on stderr."""
    _print_lines(text, "red", stderr=True)


def _as_rich_table(table: "Table") -> RichTable:
    total = table.text_total()
    right_padding = 0 if table.has_header else 1
    rich_table = RichTable(
        box=box.SIMPLE_HEAD if total is None else box.SIMPLE,
        show_header=table.has_header,
        show_footer=total is not None,
        show_edge=False,
        pad_edge=False,
        padding=(0, right_padding, 0, 1),
    )
    for index, column in enumerate(table.columns):
        rich_table.add_column(
            header=_stacked([line for line in (column.group, column.header) if line]),
            footer=_text(total[index] if total else ""),
            justify="right" if column.numeric else "left",
            overflow="fold",
        )
    for row in table.text_rows():
        rich_table.add_row(*(_stacked(cell.split("\n")) for cell in row))
    return rich_table


def show(table: "Table") -> None:
    """Print a report's table with its title and its note."""
    say(table.title, "bold")
    if table.rows:
        console().print(_as_rich_table(table))
    if table.note:
        say(table.note)
    say()
