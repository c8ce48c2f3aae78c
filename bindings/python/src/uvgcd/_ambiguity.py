"""The warning that the default declined something."""

from __future__ import annotations

import sys
import warnings
from types import FrameType

from . import _abi
from ._exact import DROPPED

FACTOR = "a common factor of degree {}"
REPEATS = "multiple roots, which would lower the number of distinct ones by {}"


class AmbiguityWarning(UserWarning):
    """With no tolerance given, a factor within the default's reach was left, since the data does not clearly hold it.

    Any number for ``tol`` is taken literally, and never warns.
    """


def warn(what: str, degree: int, distance: float, flags: int, place: str = "", keyword: str = "tol") -> None:
    """Warn at the first line outside this package. `what` is FACTOR or REPEATS."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    tol = _abi.SINGLE_TOL if flags & _abi.FLAG_SINGLE else _abi.DEFAULT_TOL
    number = f"{tol:g}".replace("e-0", "e-")
    message = (
        f"{place}declined {what.format(degree)}, at distance {distance:.1e}: the data does not clearly support it;"
        f" {keyword}={number} takes it"
    )
    if flags & DROPPED:
        message += ". Digits were dropped in rounding the coefficients to doubles; integers and fractions keep theirs"
    warnings.warn(message, AmbiguityWarning, stacklevel=level)
