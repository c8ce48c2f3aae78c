"""The greatest common divisor of polynomials with inexact coefficients.

Coefficients ascend: ``p[i]`` multiplies ``x**i``. Every function takes
``order="descending"`` for the convention of SciPy and python-control.

>>> import uvgcd
>>> uvgcd.gcd([2, 3, 1], [3, 4, 1]).u
array([1., 1.])
"""

from . import signal as signal
from ._algebra import bezout, divide
from ._ambiguity import AmbiguityWarning
from ._batch import gcd_batch, roots_batch
from ._batch_results import BatchResult, RootsBatchResult
from ._cancel import cancel
from ._gcd import distances, gcd, lcm
from ._library import kernels
from ._plot import plot_distances
from ._results import CancelReport, DivisionResult, GCDResult, PartialFractions, RootsResult
from ._roots import partial_fractions, roots

__version__ = "1.3.0"

# signal is left out, so that a star import does not hide SciPy's or the standard library's.
__all__ = [
    "AmbiguityWarning",
    "BatchResult",
    "CancelReport",
    "DivisionResult",
    "GCDResult",
    "PartialFractions",
    "RootsBatchResult",
    "RootsResult",
    "bezout",
    "cancel",
    "distances",
    "divide",
    "gcd",
    "gcd_batch",
    "kernels",
    "lcm",
    "partial_fractions",
    "plot_distances",
    "roots",
    "roots_batch",
]

# Pickles name a class by its module, and only this one is permanent.
for _class in (
    AmbiguityWarning,
    BatchResult,
    CancelReport,
    DivisionResult,
    GCDResult,
    PartialFractions,
    RootsBatchResult,
    RootsResult,
):
    _class.__module__ = __name__
