"""Puts the parser's fixed words in ``--help`` into the language in force. Typer has no way to be asked for that."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

from ..language import _


def _translated(text: str) -> str:
    translations = {
        r"^Usage:": _("Usage:"),
        r"^Arguments:": _("Arguments:"),
        r"^Options:": _("Options:"),
        r"^Commands:": _("Commands:"),
        r"\[OPTIONS]": _("[OPTIONS]"),
        r"COMMAND \[ARGS]": _("COMMAND [ARGS]"),
        r"Show\s+this\s+message\s+and\s+exit\.": _("Show this message and exit."),
        r"\[default:": _("[default:"),
        r"\[required]": _("[required]"),
    }
    for pattern, translation in translations.items():
        text = re.sub(pattern, translation, text, flags=re.MULTILINE)
    return text


class Command(TyperCommand):
    """A command whose help is translated."""

    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx))


class Group(TyperGroup):
    """The list of commands, with its help translated."""

    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx))
