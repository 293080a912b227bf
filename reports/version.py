"""Finds the version of trawlplan that a report records."""

from functools import cache


@cache
def version() -> str:
    from importlib import metadata

    try:
        return metadata.version("trawlplan")
    except metadata.PackageNotFoundError:
        return "unknown"  # a copy that was never installed still writes its plan
