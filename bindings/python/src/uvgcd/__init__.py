"""The greatest common divisor of polynomials with inexact coefficients.

Coefficients ascend: ``p[i]`` multiplies ``x**i``. Every function takes
``order="descending"`` for the convention of SciPy and python-control.

>>> import uvgcd
>>> uvgcd.gcd([2, 3, 1], [3, 4, 1]).u
array([1., 1.])
"""

from ._batch import BatchResult, gcd_batch
from ._gcd import cancel, distances, gcd, lcm
from ._library import kernels
from ._plot import plot_distances
from ._results import GCDResult, PartialFractions, RootsResult
from ._roots import partial_fractions, roots

__version__ = "1.1.0"

__all__ = [
    "BatchResult",
    "GCDResult",
    "PartialFractions",
    "RootsResult",
    "cancel",
    "distances",
    "gcd",
    "gcd_batch",
    "kernels",
    "lcm",
    "partial_fractions",
    "plot_distances",
    "roots",
]

# Pickles name a class by its module, and only this one is permanent.
for _class in (BatchResult, GCDResult, PartialFractions, RootsResult):
    _class.__module__ = __name__
