"""Fills the workbench's templates, in the language in force."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .. import data, reports
from ..language import _, current_language, local


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals.update(_=_, examples=data.EXAMPLES, most_bytes=data.FILE_BYTES, money_text=reports.money_text)
    environment.filters.update(local=local, rounded_up=reports.rounded_up)
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(f"{template}.html").render(language=current_language(), **values)
