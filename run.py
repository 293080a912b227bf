"""Runs trawlplan from a checkout with nothing but Python 3.11 to 3.14.

python run.py solve data/examples/north-kuril.xlsx    any trawlplan command
python run.py test                                    the tests
python run.py bench                                   the benchmark

The first use makes an environment in .venv and installs the pinned libraries into it.
"""

import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

SUPPORTED = "64-bit Python 3.11 to 3.14, on Windows (x64), Linux (x64 or ARM) or a Mac with Apple silicon"
_NETWORK_FAILURE = r"Connection|Retrying|timed out|ProxyError|SSL|CERTIFICATE|Could not fetch URL|HTTP error"


def _call(*arguments: object) -> int:
    """Run a step of the set-up, keeping its output off stdout, and return its exit status."""
    return subprocess.call([str(argument) for argument in arguments], stdout=sys.stderr)


def this_python() -> str:
    bits = 64 if sys.maxsize > 2**32 else 32
    major, minor = sys.version_info[:2]
    return f"{bits}-bit Python {major}.{minor} on {platform.system()} ({platform.machine()})"


def why_not_installed(output: str) -> str:
    """Explain a failed install from what pip printed."""
    missing = re.search(r"No matching distribution found for (\S+)|Cannot install (\S+)", output)
    if re.search(_NETWORK_FAILURE, output):
        return "The libraries could not be fetched. Check the network and try again."
    if missing:
        name = missing.group(1) or missing.group(2)
        return f"{name} has no ready-made package for {this_python()}. trawlplan needs {SUPPORTED}."
    return "The libraries could not be installed; the lines above say why."


def _install(project: str) -> None:
    """Install ready-made packages only: building one would need a compiler, and fail late and obscurely."""
    options = ["-q", "--disable-pip-version-check", "--only-binary=:all:", "-c", str(ROOT / "constraints.txt")]
    pip = subprocess.run([str(PYTHON), "-m", "pip", "install", *options, "-e", project], capture_output=True)
    if pip.returncode:
        output = (pip.stdout + pip.stderr).decode(errors="replace")
        sys.exit(output[-3000:] + "\n" + why_not_installed(output))


def _fingerprint() -> str:
    """Digest what an install depends on: the requirements, their pins, and where the checkout is."""
    requirements = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(requirements + os.fsencode(ROOT)).hexdigest()


def _make_environment() -> None:
    status = _call(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    if status != 0:
        sys.exit("Python could not make an environment. On Debian or Ubuntu, install python3-venv and try again.")


def prepare(extra: str = "") -> None:
    """Install what is missing. A stamp, written last, says for which folder and which pins it was done."""
    fingerprint = _fingerprint()
    base_stamp = ENVIRONMENT / "ready-"
    extra_stamp = ENVIRONMENT / f"ready-{extra}"
    if PYTHON.exists() and extra_stamp.exists() and extra_stamp.read_text() == fingerprint:
        return
    print("Setting up in .venv. This needs the network once and takes a minute or two.", file=sys.stderr, flush=True)
    if not (PYTHON.exists() and base_stamp.exists()):
        _make_environment()
    _install(f"{ROOT}[{extra}]" if extra else str(ROOT))
    sources = [path.parent for path in ROOT.glob("*/__init__.py")]  # each worker would otherwise read them anew
    _call(PYTHON, "-m", "compileall", "-qq", *sources)
    _call(PYTHON, "-m", "trawlplan.solvers.search")  # every command works without it
    for stamp in (base_stamp, extra_stamp):
        stamp.write_text(fingerprint)


def main() -> int:
    if not (3, 11) <= sys.version_info[:2] <= (3, 14) or sys.maxsize < 2**32:
        sys.exit(f"trawlplan needs {SUPPORTED}. This is {this_python()}.")
    command = sys.argv[1] if len(sys.argv) > 1 else None
    rest = sys.argv[2:]
    folder = None
    if command == "test":
        prepare("test")
        arguments = ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *rest]
        folder = ROOT
    elif command == "bench":
        prepare("test")
        arguments = [str(ROOT / "benchmarks" / "bench.py"), *rest]
    else:
        prepare()
        arguments = ["-P", "-m", "trawlplan.cli", *sys.argv[1:]]
    if os.name != "nt":  # become the command, so that every signal reaches it
        os.chdir(folder or ".")
        os.execv(PYTHON, [str(PYTHON), *arguments])
    signal.signal(signal.SIGINT, lambda _signal, _frame: None)  # Ctrl-C is for the command, which keeps its plan
    return subprocess.call([str(PYTHON), *arguments], cwd=folder)


if __name__ == "__main__":
    sys.exit(main())
