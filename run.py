"""Runs trawlplan from a checkout with nothing but Python 3.11 or newer.

python run.py solve data/examples/north-kuril.xlsx    any trawlplan command
python run.py test                                    the tests
python run.py bench                                   the benchmark

The first use makes an environment in .venv and installs the pinned libraries into it.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _set_up_step(arguments: "list[object]", failure: str) -> None:
    if subprocess.call([str(argument) for argument in arguments], stdout=sys.stderr):
        sys.exit(failure)


def prepare(extra: str = "") -> None:
    """Install what is missing. A stamp, written last, says for which folder and which pins it was done."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted += os.fsencode(ROOT)
    digest = hashlib.sha256(wanted).hexdigest()
    stamp, base = ENVIRONMENT / f"ready-{extra}", ENVIRONMENT / "ready-"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print("Setting up in .venv. This needs the network once and takes a minute or two.", file=sys.stderr, flush=True)
    if not (PYTHON.exists() and base.exists()):
        _set_up_step(
            [sys.executable, "-m", "venv", "--clear", ENVIRONMENT],
            "Python could not make an environment. On Debian or Ubuntu, install python3-venv and try again.",
        )
    project = f"{ROOT}[{extra}]" if extra else ROOT
    _set_up_step(
        [
            PYTHON,
            "-m",
            "pip",
            "install",
            "-q",
            "--disable-pip-version-check",
            "-c",
            ROOT / "constraints.txt",
            "-e",
            project,
        ],
        "The libraries could not be installed. Check the network and try again.",
    )
    sources = [path.parent for path in ROOT.glob("*/__init__.py")]  # each worker would otherwise read them anew
    subprocess.call([str(argument) for argument in (PYTHON, "-m", "compileall", "-qq", *sources)])
    _set_up_step([PYTHON, "-m", "trawlplan.solvers.search"], "The search could not be compiled.")
    for done in (base, stamp):
        done.write_text(digest)


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an old Python meets first)
        sys.exit("trawlplan needs Python 3.11 or newer; this is {}.{}.".format(*sys.version_info))
    command, rest = sys.argv[1:2], sys.argv[2:]
    folder = None
    if command == ["test"]:
        prepare("test")
        arguments, folder = ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *rest], ROOT
    elif command == ["bench"]:
        prepare("test")
        arguments = [str(ROOT / "benchmarks" / "bench.py"), *rest]
    else:
        prepare()
        arguments = ["-P", "-m", "trawlplan.cli", *command, *rest]
    if os.name != "nt":  # become the command, so that every signal reaches it
        os.chdir(folder or ".")
        os.execv(PYTHON, [str(PYTHON), *arguments])
    signal.signal(signal.SIGINT, lambda _signal, _frame: None)  # Ctrl-C is for the command, which keeps its plan
    return subprocess.call([str(PYTHON), *arguments], cwd=folder)


if __name__ == "__main__":
    sys.exit(main())
