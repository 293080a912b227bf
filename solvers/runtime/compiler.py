"""How Numba compiles and caches the sweep and the search."""

import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from inspect import getmembers, isfunction, signature
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

# Numba imports SciPy only to check its version, and Pyomo would answer by loading all of it, which takes a second.
_hides_scipy = sys.modules.setdefault("scipy", None) is None  # type: ignore[arg-type]
try:
    import numba
    from numba.core import event
    from numba.core.compiler import Compiler
    from numba.extending import register_jitable
finally:
    if _hides_scipy:
        del sys.modules["scipy"]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Numba drops a cached function when its own file changes, but not when a file that it calls into does.
_ROOT = Path(__file__).parents[2]
_FILES = {
    "model/calendar": "fit tables",
    "solvers/years": "compiled path rows voyages",
    "solvers/search": "closing_up kernel loop state stint_moves stints voyage_moves",
}
_PATHS = [_ROOT / folder / f"{name}.py" for folder, names in _FILES.items() for name in names.split()]
_SOURCES = zlib.crc32(b"".join(path.read_bytes() for path in _PATHS))

# The compiled code allocates nothing, so it does without reference counting (_nrt).
OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _WithoutOptimiser(Compiler):
    """For a function that is optimised later, inside its caller. Doing it at every level takes twice as long."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        library = self.state.library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        library._optimize_final_module = lambda: None
        return super().compile_extra(function)


def _compile(function: _Function, **options: object) -> _Function:
    function.__qualname__ += f"_{_SOURCES:08x}"
    dispatcher = numba.njit(function, **OPTIONS, **options)
    # Each function is cached alone, so a first run that ends before all are compiled leaves less for the next.
    with suppress(RuntimeError):  # no folder can be written
        dispatcher.enable_caching()
    return cast(_Function, dispatcher)


def compiled(function: _Function) -> _Function:
    """For a function that only compiled code calls. One that takes the state is inlined: that is slow to pass."""
    inlined = "state" in signature(function).parameters
    dispatcher: Any = _compile(function, no_cpython_wrapper=True, forceinline=inlined, pipeline_class=_WithoutOptimiser)
    template_for = dispatcher.get_call_template

    def for_plain_numbers(arguments: Any, keywords: Any) -> Any:
        """Or else it would be compiled again for every narrower integer, and for every constant."""
        return template_for(
            [numba.int64 if isinstance(own, numba.types.Integer) else own for own in arguments], keywords
        )

    dispatcher.get_call_template = for_plain_numbers
    return cast(_Function, dispatcher)


def pasted(function: _Function) -> _Function:
    """For a function that returns a tuple with records in it, which no compiled call can."""
    return _compile(function, inline="always")


def entry_point(function: _Function) -> _Function:
    """For a function that Python calls."""
    dispatcher: Any = _compile(function, nogil=True)
    load = getattr(dispatcher._cache, "_load_overload", None)

    def without_registries(*arguments: Any) -> Any:
        """Numba would first load all that it can compile, which takes longer than the rest and is not called here."""
        with suppress(OSError):
            return load and load(*arguments)

    if load:
        dispatcher._cache.load_overload = without_registries
    return cast(_Function, dispatcher)


def callable_when_compiled(*modules: ModuleType) -> None:
    """For the functions of plain modules, which Python goes on calling as they are."""
    for module in modules:
        for _name, function in getmembers(module, isfunction):
            if function.__module__ == module.__name__:
                register_jitable(**OPTIONS, forceinline=True, pipeline_class=_WithoutOptimiser)(function)


class NotCachedError(Exception):
    pass


class _Refusal(event.Listener):
    def on_start(self, _event: Any) -> None:
        raise NotCachedError

    def on_end(self, _event: Any) -> None:
        pass


@contextmanager
def from_cache_only() -> Iterator[None]:
    """Inside the block, a call that would have to compile raises NotCachedError."""
    with event.install_listener("numba:compile", _Refusal()):
        yield
