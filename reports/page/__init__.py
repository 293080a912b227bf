"""Renders a report as one HTML page, with its styles, script and drawings inside it."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ...language import _, current_language, local
from ...model.case import Case
from ...model.result import Result
from ...model.revisions import changes_in
from ..palette import text_on
from ..revision import revision_name
from ..sections import Section
from ..words import method_name, target_text
from .chart import lay_out_chart, lay_out_curve, lay_out_year_lines
from .view import View

_TEMPLATES = Path(__file__).parent.parent / "templates"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        _=_,
        lay_out_chart=lay_out_chart,
        lay_out_curve=lay_out_curve,
        lay_out_year_lines=lay_out_year_lines,
        method_name=method_name,
        target_text=target_text,
    )
    environment.filters.update(local=local, text_on=text_on, class_name=lambda block: type(block).__name__)
    return environment


def asset(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _view(case: Case | None, result: Result | None) -> View | None:
    return View(case, result) if case and result else None


def orders_text(title: str, case: Case, result: Result, vessels: Sequence[str]) -> str:
    """Render the orders for the captains of these vessels."""
    template = _environment().get_template("orders.html")
    return template.render(
        language=current_language(),
        title=title,
        view=View(case, result),
        vessels=vessels,
        revision=revision_name(case, result.plan),
        changes={change.vessel: change for change in changes_in(result.plan)},
        style=Markup(asset("page.css") + asset("orders.css")),
    )


def page_text(title: str, sections: list[Section], case: Case | None, result: Result | None) -> str:
    script = asset("details.js") + asset("page.js")
    template = _environment().get_template("page.html")
    return template.render(
        language=current_language(),
        title=title,
        sections=sections,
        view=_view(case, result),
        style=Markup(asset("page.css")),
        script=Markup(script),
        # The browser is told to run this script alone and to fetch nothing.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def sections_text(sections: Sequence[Section], case: Case | None, result: Result | None) -> Markup:
    """Render the page's chapters alone, for a host that has its styles."""
    template = _environment().get_template("sections.html")
    return Markup(template.render(sections=sections, view=_view(case, result)))


def notebook_text(title: str, sections: Sequence[Section], case: Case | None, result: Result | None) -> str:
    """Render the chapters with their styles nested under one class, so that the rest of a notebook is left alone."""
    screen_style, _marker, _print_style = asset("page.css").partition("@page")
    nested_style = re.sub(r"^( *)(:root|body) ", r"\1& ", screen_style, flags=re.MULTILINE)
    wrapper = Markup('<style>.trawlplan {{ {} }}</style><div class="trawlplan"><h1>{}</h1>{}</div>')
    return str(wrapper.format(Markup(nested_style), title, sections_text(sections, case, result)))
