"""These are the errors that a user can cause or meet. Each is shown as it is, without a traceback."""

from ..language import Message


class TrawlplanError(Exception):
    """The base of every error whose text is meant for the planner."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return str(self.message)


class UsageError(TrawlplanError):
    """The input is bad, or the request cannot be served. The command exits with 2."""


class NoPlanError(TrawlplanError):
    """No plan that keeps the rules was found. The command exits with 1."""


class ObjectiveWarning(UserWarning):
    """The options of a call ask for another objective than its case or its plan does."""
