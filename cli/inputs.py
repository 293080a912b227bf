"""The ``template`` and ``validate`` commands, which help to prepare a case."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..data import InputError, write_template
from ..data import annotate as write_marked_copy
from ..data.writing.saving import check_workbook_name
from ..data.writing.template import Rules
from ..language import _, set_language
from .arguments import CasePath, Lang
from .files import check_outputs
from .opening import open_case
from .terminal import note, say


def template(
    path: Annotated[Path, Argument(metavar="FILE.xlsx", help=_("The workbook to write."))],
    example: Annotated[
        str | None, Option(metavar="NAME", help=_("Fill it with paper-example, north-kuril, basin or company."))
    ] = None,
    lang: Lang = None,
    rules: Annotated[
        Rules | None,
        Option(help=_("Flexible voyages for a company, which is the default, or the paper's rules, rates and norms.")),
    ] = None,
) -> None:
    say(_("Written: {path}", path=write_template(path, example, lang or "en", rules=rules)))


def validate(
    case_path: CasePath,
    annotate: Annotated[
        Path | None, Option(metavar="OUT.xlsx", help=_("Write a copy with the faulty cells marked and commented."))
    ] = None,
    lang: Lang = None,
) -> None:
    check_outputs([annotate], [case_path])
    check_workbook_name(annotate)
    try:
        loaded = open_case(case_path, lang)
        case = loaded.case
        if loaded.totals_without_until:
            raise InputError(loaded.totals_without_until, case.language, str(case_path))
    except InputError as error:
        set_language(lang or error.language)
        if annotate and any(fault.place for fault in error.faults):
            note(_("Written: {path}", path=write_marked_copy(case_path, error.faults, annotate)))
        raise
    if case.pins:
        from ..solvers.solve import check_pins

        check_pins(case)
    say(
        _(
            "{name} can be planned for {year}. Vessels: {vessels}; zones: {zones}; quota: {tonnes:,.1f} t.",
            name=case.name,
            year=case.year,
            vessels=len(case.vessels),
            zones=len({fishery.zone for fishery in case.fisheries.values()}),
            tonnes=sum(case.quotas_t.values()),
        )
    )
    if annotate:
        say(_("Written: {path}", path=write_marked_copy(case_path, loaded.warnings, annotate)))
