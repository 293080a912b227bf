"""Lists the commands with their one-line help.

Each command imports the solvers, studies and reports inside its function, so that ``--help`` stays quick.
"""

from typing import Annotated

from typer import Exit, Option, Typer

from ..language import _
from . import checking, inputs, planning, serving, standing, statistics, studies
from .arguments import Lang
from .help_words import Command, Group
from .terminal import say

app = Typer(
    cls=Group, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"trawlplan {version('trawlplan')}")
        raise Exit


@app.callback(help=_("Plans a fleet's year on squid and other species: which vessel fishes where and when."))
def _program(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help=_("Show the version."))
    ] = False,
    lang: Lang = None,
) -> None:
    """Declare the options that may stand before a command. ``main`` has read ``--lang`` already."""


_COMMANDS = (
    (serving.serve, _("Open the workbench in the browser: everything below, without the terminal.")),
    (inputs.template, _("Write a workbook to fill in, or a filled example.")),
    (inputs.validate, _("List every fault in a workbook, without solving it.")),
    (planning.solve, _("Make the plan.")),
    (planning.compare, _("Make the plan and set it beside the paper's DP.")),
    (checking.check, _("Replay a plan day by day and name each broken rule.")),
    (standing.status, _("Set the year so far beside the approved plan, from the reports on Actuals.")),
    (studies.transfers, _("Recommend transfers of quota between enterprises.")),
    (studies.fleet, _("Find the fewest vessels that keep most of the catch or margin.")),
    (studies.replan, _("Plan the rest of the year again, with few changes.")),
    (studies.scenarios, _("Solve the named changes of the Scenarios sheet and compare them.")),
    (statistics.risk, _("Replay a plan under random catch rates and storms.")),
    (statistics.calibrate, _("Find rates, powers, crowding and lost time in a log of daily catches.")),
)
for _command, _help in _COMMANDS:
    app.command(cls=Command, help=_help)(_command)
