"""Runs a command and turns whatever ends it into an exit status."""

import atexit
import gc
import os
import sys
import time
from collections.abc import Sequence
from itertools import pairwise

from ..language import Language, _, set_language, speaking
from ..model.errors import NoPlanError, UsageError
from .exit_status import BAD_INPUT, DONE, NO_VALID_PLAN
from .streams import prepare_streams


def _language_asked(arguments: Sequence[str]) -> Language | None:
    """Read ahead of the parser, whose help and complaints come before any option's value."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [value for flag, value in pairwise(words) if flag == "--lang"]
    return None if not asked else "ru" if asked[-1] == "ru" else "en"


def _lang_last(words: list[str]) -> list[str]:
    count = 1 if "=" in words[0] else 2
    return words[count:] + words[:count] if words[count:] else ["--help"]


def _run(arguments: Sequence[str], started: float) -> int:
    from .app import app

    try:
        app(list(arguments), prog_name="trawlplan", obj=started)
    except SystemExit as stop:
        return NO_VALID_PLAN if stop.code == 130 else int(stop.code or DONE)
    return DONE


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``trawlplan`` with these arguments, or the process's own, and return the exit status."""
    started = time.monotonic()
    if arguments is None:
        arguments = sys.argv[1:]
        atexit.register(gc.freeze)  # or else Python takes half a second to tidy up what it is about to leave
        gc.set_threshold(200_000)  # a workbook is many small objects, and looking for cycles among them is slow
    prepare_streams()
    asked = _language_asked(arguments)
    if asked and arguments[0].startswith("--lang"):  # before the command, it is meant for that too
        arguments = _lang_last(list(arguments))
    with speaking(asked or "en"):
        from .terminal import complain

        try:
            return _run(arguments, started)
        except UsageError as error:
            if not asked and hasattr(error, "faults"):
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
