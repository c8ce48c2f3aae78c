"""Passes the library's warnings on."""

from __future__ import annotations

import sys
import warnings
from types import FrameType


class AmbiguityWarning(UserWarning):
    """The answer stands, but the data allows another, or the answer cannot hold all that the data says.

    Mostly a factor was declined, and the message ends with a tolerance that takes it.
    """


def warn(message: str, keyword: str = "tol") -> None:
    """Warn at the first line outside this package, unless there is no message."""
    if not message:
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message.replace("tol=", f"{keyword}="), AmbiguityWarning, stacklevel=level)


def warn_of_first(place: str, count: int, message: str) -> None:
    """Warn once for so many problems, with the place and the message of the first."""
    warn(f"{place} (and {count - 1} more): {message}" if count > 1 else f"{place}: {message}")
