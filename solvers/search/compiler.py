"""How the kernel's functions are compiled and cached."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler import Compiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Numba drops a cached function when its own file changes, but not when a file that it calls into does.
_SOURCES = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


class _WithoutOptimiser(Compiler):
    """For a function that is optimised later, inside its caller. Doing it at every level takes twice as long."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        library = self.state.library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        library._optimize_final_module = lambda: None
        return super().compile_extra(function)


def _compile(function: _Function, **options: object) -> _Function:
    function.__qualname__ += f"_{_SOURCES:08x}"
    # The kernel allocates nothing, so it does without reference counting (_nrt).
    dispatcher = numba.njit(function, _nrt=False, error_model="numpy", no_cfunc_wrapper=True, **options)
    # Each function is cached alone, so a first run that ends before all are compiled leaves less for the next.
    with suppress(RuntimeError):  # no folder can be written
        dispatcher.enable_caching()
    return cast(_Function, dispatcher)


def compiled(function: _Function) -> _Function:
    """For a function that only compiled code calls."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True, pipeline_class=_WithoutOptimiser)


def entry_point(function: _Function) -> _Function:
    """For a function that Python calls."""
    return _compile(function, nogil=True)
