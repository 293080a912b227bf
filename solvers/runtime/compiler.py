"""How Numba compiles and caches the best path and the search."""

import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from inspect import getmembers, isfunction, signature
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

# Numba imports SciPy only to check its version, and Pyomo would answer by loading all of it, which takes a second.
# A None in sys.modules makes that import fail.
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

COMPILED_FOLDERS = "model/calendar", "model/problem", "solvers/years", "solvers/search"
"""All the code that Numba compiles lies in these."""

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
"""The compiled code allocates nothing, so it does without reference counting (``_nrt``)."""


def source_checksum(root: Path) -> int:
    """Give a number that changes with any source file in the compiled folders under ``root``."""
    checksum = 0
    for folder in COMPILED_FOLDERS:
        for path in sorted((root / folder).rglob("[!.]*.py")):  # editors keep their lock files under hidden names
            checksum = zlib.crc32(path.read_bytes(), checksum)
    return checksum


_SOURCE_CHECKSUM = source_checksum(Path(__file__).parents[2])


class _CompilerWithoutOptimiser(Compiler):
    """Compiles a function that is optimised later, inside its caller. Optimising at every level takes twice as long."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        library._optimize_final_module = lambda: None
        self.state.library = library
        return super().compile_extra(function)


def _cached_dispatcher(function: Callable[..., Any], **options: object) -> Any:
    """Wrap the function so that Numba compiles it on its first call, or loads it from the cache."""
    # Numba drops a cached function when its file changes, but not when a file that it calls into does. It names the
    # cache's files after the function, so a checksum in that name covers the rest.
    function.__qualname__ += f"_{_SOURCE_CHECKSUM:08x}"
    dispatcher = numba.njit(function, **OPTIONS, **options)
    # Each function is cached alone, so a first run that ends before all are compiled leaves less for the next.
    with suppress(RuntimeError):  # no folder can be written
        dispatcher.enable_caching()
    return dispatcher


def _plain_type(argument_type: Any) -> Any:
    """Widen an argument's type, or else a function is compiled again for every narrower integer and every constant."""
    if isinstance(argument_type, numba.types.Integer):
        return numba.int64
    if isinstance(argument_type, numba.types.Boolean):
        return numba.boolean
    return argument_type


def compiled(function: _Function) -> _Function:
    """Compile a function that only compiled code calls. One that takes the state is inlined: that is slow to pass."""
    takes_state = "state" in signature(function).parameters
    dispatcher = _cached_dispatcher(
        function, no_cpython_wrapper=True, forceinline=takes_state, pipeline_class=_CompilerWithoutOptimiser
    )
    get_call_template = dispatcher.get_call_template

    def get_template_for_plain_types(argument_types: Any, keyword_types: Any) -> Any:
        return get_call_template(
            [_plain_type(argument_type) for argument_type in argument_types],
            {name: _plain_type(keyword_type) for name, keyword_type in dict(keyword_types).items()},
        )

    dispatcher.get_call_template = get_template_for_plain_types
    return cast(_Function, dispatcher)


def compiled_inline(function: _Function) -> _Function:
    """Have Numba paste the function's body into each caller. No compiled call can return a tuple with records in it."""
    return cast(_Function, _cached_dispatcher(function, inline="always"))


def entry_point(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    dispatcher = _cached_dispatcher(function, nogil=True)
    load_from_cache = getattr(dispatcher._cache, "_load_overload", None)
    if load_from_cache is not None:

        def load_without_registries(*arguments: Any) -> Any:
            """Numba would first load all that it can compile, which takes longer than the rest and is not needed."""
            with suppress(OSError):
                return load_from_cache(*arguments)

        dispatcher._cache.load_overload = load_without_registries
    return cast(_Function, dispatcher)


def callable_when_compiled(*modules: ModuleType) -> None:
    """Let compiled code call the functions of plain modules, which Python goes on calling as they are."""
    for module in modules:
        _register(module)


@cache
def _register(module: ModuleType) -> None:
    for _name, function in getmembers(module, isfunction):
        if function.__module__ == module.__name__:
            register_jitable(**OPTIONS, forceinline=True, pipeline_class=_CompilerWithoutOptimiser)(function)


class NotCachedError(Exception):
    """A function would have to be compiled, and the caller cannot wait for that."""


class _RefuseToCompile(event.Listener):
    def on_start(self, _event: Any) -> None:
        raise NotCachedError

    def on_end(self, _event: Any) -> None:
        pass


@contextmanager
def from_cache_only() -> Iterator[None]:
    """Inside the block, a call that would have to compile raises NotCachedError."""
    with event.install_listener("numba:compile", _RefuseToCompile()):
        yield
