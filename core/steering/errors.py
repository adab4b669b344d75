"""The errors that a user's mistake raises."""

import difflib
from collections.abc import Iterable


class SteeringError(ValueError):
    """A value was refused. The call that raised this changed nothing.

    `key` names the setting, such as "behaviors[1].weight", and may be empty. `cause` says what is
    wrong with it.
    """

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(key, cause)
        self.key = key
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}" if self.key else self.cause


class StaleHandleError(SteeringError):
    """An agent or obstacle was used after its removal."""


class FlightWarning(UserWarning):
    """A flyer was given a behaviour that is made for the ground."""


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Word the cause for a name that does not exist, with the likeliest correction."""
    known = list(known)
    close = difflib.get_close_matches(str(name).lower(), known, n=1)
    advice = f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(known)}"
    return f'unknown {what} "{name}"; {advice}'
