"""Keeps the names that earlier releases exported, so that the rest of the model can use one word for a thing.

The first release knew only squid, whose fishery has its zone's name. So it said ``zone`` for a fishery, and ``squid``
for a stint. Nothing in trawlplan itself uses these names.
"""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast, overload

_Arguments = ParamSpec("_Arguments")
_Value_co = TypeVar("_Value_co", covariant=True)
_Value = TypeVar("_Value")


class _TakesZone(Protocol[_Arguments, _Value_co]):
    """A method as a type checker sees it: it takes the arguments that it declares, or the keyword ``zone``."""

    @overload
    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Value_co: ...

    @overload
    def __call__(self, *args: Any, zone: str, **kwargs: Any) -> _Value_co: ...


def fishery_released_as_zone(method: Callable[Concatenate[Any, _Arguments], _Value]) -> _TakesZone[_Arguments, _Value]:
    """Let a method's ``fishery`` be passed as ``zone`` too. Its signature goes on showing the released name."""

    @wraps(method)
    def adapter(*args: Any, **kwargs: Any) -> _Value:
        if "zone" in kwargs:
            zone = kwargs.pop("zone")
            return method(*args, fishery=zone, **kwargs)
        return method(*args, **kwargs)

    signature = inspect.signature(method)
    released = [
        parameter.replace(name="zone") if parameter.name == "fishery" else parameter
        for parameter in signature.parameters.values()
    ]
    adapter.__signature__ = signature.replace(parameters=released)  # type: ignore[attr-defined]
    return cast(_TakesZone[_Arguments, _Value], adapter)


class _HasStintsOnly(Protocol[_Value_co]):
    def stints_only(self) -> _Value_co: ...


def squid_only(self: _HasStintsOnly[_Value]) -> _Value:
    """This is the released name of ``Plan.stints_only``."""
    return self.stints_only()


class _HasCovers(Protocol):
    def covers(self, fishery: str | None, road: str | None) -> bool: ...


def closes(self: _HasCovers, zone: str | None, road: str | None) -> bool:
    """This is the released name of ``Closure.covers``."""
    return self.covers(zone, road)
