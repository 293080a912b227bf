"""Runs a command and measures it from outside."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"
TRAWLPLAN = (sys.executable, "-m", "trawlplan.cli")
_SAMPLE_EVERY_S = 0.25


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    """This is resident memory, summed over the command and its workers."""


def _environment(other_install: Path | None) -> dict[str, str]:
    if other_install is None:
        return dict(os.environ)
    return os.environ | {"PYTHONPATH": str(other_install)}


def measured(*command: object, other_install: Path | None = None) -> Cost:
    """``other_install`` is a folder that holds another version of trawlplan, to be run in place of this one."""
    started = time.monotonic()
    peak = 0
    with tempfile.TemporaryFile() as errors:
        process = psutil.Popen(
            [str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors, env=_environment(other_install)
        )
        while True:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
            with suppress(psutil.TimeoutExpired):
                status = process.wait(_SAMPLE_EVERY_S)
                break
        if status:
            errors.seek(0)
            raise SystemExit(f"{command} ended with {status}:\n{errors.read().decode(errors='replace')}")
    return Cost(time.monotonic() - started, peak / 1e6)


def compile_search(other_install: Path | None = None) -> None:
    """This happens once after an install, and is no part of any figure."""
    subprocess.run([sys.executable, "-m", "trawlplan.solvers.search"], check=True, env=_environment(other_install))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|" + "---|" * len(names))
