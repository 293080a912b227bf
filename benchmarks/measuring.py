"""Runs a command and measures it from outside."""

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
    """Resident memory, summed over the command and its workers."""


def measured(*command: object) -> Cost:
    started, peak = time.monotonic(), 0
    with tempfile.TemporaryFile() as errors:
        process = psutil.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors)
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


def compile_search() -> None:
    """Once after an install, and no part of any figure."""
    subprocess.run([sys.executable, "-m", "trawlplan.solvers.search"], check=True)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|" + "---|" * len(names))
