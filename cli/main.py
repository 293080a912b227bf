"""Runs a command and turns whatever ends it into an exit status."""

import atexit
import gc
import os
import sys
import time
import warnings
from collections.abc import Sequence
from itertools import pairwise

from ..language import Language, _, set_language, speaking
from ..model.errors import NoPlanError, ObjectiveWarning, UsageError
from .exit_status import BAD_INPUT, DONE, NO_VALID_PLAN
from .streams import prepare_streams

_INTERRUPTED = 130
"""The status with which Typer exits on Ctrl-C."""


def _language_asked(arguments: Sequence[str]) -> Language | None:
    """Find ``--lang`` ahead of the parser, whose help and complaints come before any option's value."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    languages = [value for flag, value in pairwise(words) if flag == "--lang"]
    if not languages:
        return None
    return "ru" if languages[-1] == "ru" else "en"


def _with_lang_last(arguments: list[str]) -> list[str]:
    """Move a leading ``--lang ru`` or ``--lang=ru`` behind the command. With no command, ask for the help."""
    length = 1 if "=" in arguments[0] else 2
    lang_option, command = arguments[:length], arguments[length:]
    return command + lang_option if command else ["--help"]


def _run(arguments: Sequence[str], started: float) -> int:
    """Run the command. It finds the time at which the program started in its ``context.obj``."""
    from .app import app

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ObjectiveWarning)  # only --objective or the page's list can cause one
            app(list(arguments), prog_name="trawlplan", obj=started)
    except SystemExit as stop:
        return NO_VALID_PLAN if stop.code == _INTERRUPTED else int(stop.code or DONE)
    return DONE


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``trawlplan`` with these arguments, or else with the process's, and return the exit status."""
    started = time.monotonic()
    if arguments is None:
        arguments = sys.argv[1:]
        atexit.register(gc.freeze)  # or else Python takes half a second to tidy up what it is about to leave
        gc.set_threshold(200_000)  # a workbook is many small objects, and looking for cycles among them is slow
    prepare_streams()
    language = _language_asked(arguments)
    if language and arguments[0].startswith("--lang"):  # before the command, it is meant for that too
        arguments = _with_lang_last(list(arguments))
    with speaking(language or "en"):
        from .terminal import complain

        try:
            return _run(arguments, started)
        except UsageError as error:
            if not language and hasattr(error, "faults"):  # an InputError knows its workbook's language
                set_language(getattr(error, "language", "en"))
            complain(str(error))
            return BAD_INPUT
        except NoPlanError as error:
            complain(str(error))
            return NO_VALID_PLAN
        except KeyboardInterrupt:
            return NO_VALID_PLAN
        except Exception as error:
            if os.environ.get("TRAWLPLAN_DEBUG"):
                raise
            complain(_("trawlplan met a fault of its own: {error}", error=repr(error)))
            complain(_("Please report it with your workbook. Set TRAWLPLAN_DEBUG=1 to see where it happened."))
            return NO_VALID_PLAN
