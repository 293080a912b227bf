"""Numba needs the Visual C++ runtime, which Python for Windows does not ship. The package msvc-runtime does."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from ...language import _


def find_runtime() -> None:
    """The package puts the DLLs at the top of the environment, where Python does not look for them."""
    if sys.platform == "win32":
        for folder in (Path(sys.prefix), Path(sys.prefix, "Scripts")):
            with suppress(OSError):
                if (folder / "msvcp140.dll").exists():
                    os.add_dll_directory(str(folder))


def without_search(reason: str) -> str:
    """Tell the user in one line that Numba does not load, and what to install."""
    remedy = _("Install it again: pip install --force-reinstall numba llvmlite.")
    if sys.platform == "win32" or "dll" in reason.lower():
        remedy = _(
            "Install the Microsoft Visual C++ Redistributable (x64): https://aka.ms/vs/17/release/vc_redist.x64.exe"
        )
    return _("Numba does not load, so plans are made without the search and may catch less. {remedy}", remedy=remedy)
