"""Messages and their catalogues."""

from .messages import (
    Language,
    Message,
    _,
    current_language,
    days_text,
    in_each_language,
    local,
    msg,
    nmsg,
    set_language,
    speaking,
)

__all__ = [
    "Language",
    "Message",
    "_",
    "current_language",
    "days_text",
    "in_each_language",
    "local",
    "msg",
    "nmsg",
    "set_language",
    "speaking",
]
