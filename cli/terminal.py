"""Results on stdout, warnings on stderr. All text goes out as it is: none of it is read as markup."""

import sys
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from ..language import _

if TYPE_CHECKING:
    from ..reports.tables import Table

_WIDTH_OF_A_PIPE = 200


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _WIDTH_OF_A_PIPE
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def _text(text: object, style: str = "") -> Text:
    printable = "".join(" " if letter < " " or "\x7f" <= letter <= "\x9f" else letter for letter in str(text))
    return Text(printable, style=style, overflow="fold")


def _lines(text: object, style: str, *, stderr: bool) -> None:
    out = console(stderr=stderr)
    for line in str(text).split("\n"):
        out.print(_text(line, style), soft_wrap=not out.is_terminal)


def say(text: object = "", style: str = "") -> None:
    _lines(text, style, stderr=False)


def note(text: object) -> None:
    _lines(text, "", stderr=True)


def warn(text: object) -> None:
    _lines(_("Warning: {text}", text=text), "yellow", stderr=True)


def complain(text: object) -> None:
    _lines(text, "red", stderr=True)


def show(table: "Table") -> None:
    total = table.text_total()
    grid = Grid(
        box=box.SIMPLE_HEAD if total is None else box.SIMPLE,
        show_header=table.has_header,
        show_footer=total is not None,
        show_edge=False,
        pad_edge=False,
        padding=(0, 1 - table.has_header, 0, 1),
    )
    for i, column in enumerate(table.columns):
        header = Text("\n").join(_text(line) for line in (column.group, column.header) if line)
        grid.add_column(
            header, _text(total[i] if total else ""), justify="right" if column.numeric else "left", overflow="fold"
        )
    for row in table.text_rows():
        grid.add_row(*(Text("\n").join(map(_text, cell.split("\n"))) for cell in row))
    say(table.title, "bold")
    if table.rows:
        console().print(grid)
    if table.note:
        say(table.note)
    say()
