"""The arguments and options that several commands share."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal, cast

import typer
from typer import Argument, Option

from ..data.faults import Refusal
from ..data.tables.units import SHARE
from ..data.tables.values import Date, Hints, Kind, Number
from ..language import _
from ..model.objective import Objective
from ..model.result import Method, Options

DEFAULT_TIME_LIMIT_S = Options().time_limit_s
_NO_TIME_LIMIT_S = 1e6


def _checked_limit(value: float | None) -> float | None:
    """Refuse a limit on time or work that is not a positive number of a sensible size."""
    if value is not None and not (math.isfinite(value) and 0 < value <= _NO_TIME_LIMIT_S):
        raise typer.BadParameter(_("Give a number above 0, up to a million."))
    return value


def _parse_as_cell(kind: Kind, text: str) -> Any:
    """Read an option's text as freely as a workbook's cell is read."""
    try:
        return kind.parse(text, Hints(decimal_comma=True))
    except Refusal as refusal:
        raise typer.BadParameter(f"{refusal.problem} {refusal.remedy}") from None


def parse_share(text: str) -> float:
    return float(_parse_as_cell(Number(0, 1, SHARE, share=True), text))


def parse_day(text: str) -> date:
    return cast(date, _parse_as_cell(Date(), text))


CasePath = Annotated[Path, Argument(metavar="CASE", help=_("A workbook, or a folder with one CSV file per sheet."))]
PlanPath = Annotated[
    Path | None,
    Argument(metavar="[PLAN]", help=_("A plan workbook or its JSON, edited or not. By default, CASE's own plan.")),
]
PlanSoFar = Annotated[
    Path | None,
    Option("--plan", metavar="PLAN", help=_("The plan so far. By default CASE's own, if it has reports or a date.")),
]
FirstDay = Annotated[
    date | None,
    Option(
        "--from",
        parser=parse_day,
        metavar="DATE",
        help=_("The first day that is still to come. By default, the day after the reports, or the plan's own date."),
    ),
]
ObjectiveAsked = Annotated[
    Objective | None,
    Option(help=_("The most catch, or the most margin. By default as the Settings say, or as the plan was made.")),
]
OrdersOut = Annotated[Path | None, Option(metavar="FILE.html", help=_("Write each captain's order, to print."))]
ChangedOrdersOut = Annotated[
    Path | None, Option(metavar="FILE.html", help=_("Write only the orders that the last re-plan has changed."))
]
Lang = Annotated[
    Literal["en", "ru"] | None, Option("--lang", help=_("Language of all output. By default, the workbook's."))
]
WorkbookOut = Annotated[Path | None, Option("-o", "--output", metavar="FILE.xlsx", help=_("Write the workbook here."))]
JsonOut = Annotated[Path | None, Option("--json", metavar="FILE.json", help=_("Write the result as JSON."))]
HtmlOut = Annotated[Path | None, Option("--html", metavar="FILE.html", help=_("Write one page that needs no network."))]
Seed = Annotated[int, Option(min=0, max=2**31, help=_("Seed of the random choices."))]


@dataclass(frozen=True)
class Settings:
    """The options that every command that solves takes: how to solve, and where to write."""

    method: Annotated[
        Method,
        Option(
            help=_(
                "MILP with local search, the MILPs alone, the DP of Ivanko and Lisienko (2024), "
                "or the exact DP on whole months."
            )
        ),
    ] = Method.MILP
    whole_months: Annotated[bool, Option("--whole-months", help=_("Make every stint of whole months."))] = False
    objective: ObjectiveAsked = None
    time_limit: Annotated[
        float | None,
        Option(
            callback=_checked_limit,
            metavar="SECONDS",
            help=_(
                "For the whole command. Without it, it stops when more search no longer pays, and after 30 at most."
            ),
        ),
    ] = None
    gap: Annotated[
        float,
        Option(parser=parse_share, metavar="SHARE", help=_("Stop once no plan can be better by more than this share.")),
    ] = 0.0
    work_limit: Annotated[
        float | None,
        Option(callback=_checked_limit, help=_("Count work instead of time, so that a seed repeats its plan exactly.")),
    ] = None
    seed: Seed = 0
    threads: Annotated[int | None, Option(min=1, max=64, help=_("Cores to use; up to 4 by default."))] = None
    solver: Annotated[str, Option(metavar="NAME", help=_("Another solver that Pyomo knows, such as cbc."))] = "highs"
    output: WorkbookOut = None
    json: JsonOut = None
    html: HtmlOut = None
    lang: Lang = None

    def options(self) -> Options:
        """Return the solver's options. A limit on work lifts the default limit on time."""
        default_s = DEFAULT_TIME_LIMIT_S if self.work_limit is None else _NO_TIME_LIMIT_S
        return Options(
            method=self.method,
            whole_months=self.whole_months,
            time_limit_s=self.time_limit or default_s,
            seed=self.seed,
            threads=self.threads,
            gap=self.gap,
            work_limit=self.work_limit,
            solver=self.solver,
            objective=self.objective or Objective.CATCH,
            stop_early=self.time_limit is None and self.work_limit is None,
        )


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command every option of ``Settings``, gathered into its ``settings`` parameter."""
    shared = inspect.signature(Settings).parameters
    specific = [parameter for name, parameter in inspect.signature(command).parameters.items() if name != "settings"]

    @wraps(command)
    def wrapper(**values: Any) -> None:
        settings = Settings(**{name: values.pop(name) for name in shared})
        command(settings=settings, **values)

    # Typer reads the options from the signature. Keyword-only parameters may stand in any order, with a default or not.
    parameters = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in (*specific, *shared.values())]
    wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
