"""The ``serve`` command, which opens the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..language import _, in_each_language, msg
from .arguments import Lang
from .terminal import note


def serve(
    case_path: Annotated[
        Path | None,
        Argument(metavar="CASE", help=_("A workbook to open. It can be reloaded after it is saved in Excel.")),
    ] = None,
    port: Annotated[int, Option(min=0, max=65535, help=_("The port to listen on; 0 takes a free one."))] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help=_("Only print the address."))] = False,
    lang: Lang = None,
) -> None:
    from .. import web

    def announce(address: str) -> None:
        print(address, flush=True)
        text = msg("The workbench is at this address. Leave this window open while you work; Ctrl-C closes it.")
        for language, line in in_each_language(text).items():
            if lang is None or lang == language:  # a start by double click names no language
                note(line)

    web.serve(case_path, port=port, open_browser=not no_browser, language=lang, on_ready=announce)
