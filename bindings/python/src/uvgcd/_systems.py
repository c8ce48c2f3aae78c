"""Reads and rebuilds the transfer functions of python-control and SciPy, without importing either."""

from __future__ import annotations

import copy
import re
from typing import Any

import numpy as np

from . import _abi
from ._inputs import Array, is_instance


def is_control(system: object) -> bool:
    """Tell a transfer function of python-control from one of SciPy, and refuse anything else."""
    if is_instance(system, "control", "TransferFunction"):
        return True
    if is_instance(system, "scipy.signal", "TransferFunction"):
        return False
    kind = type(system).__name__
    if is_instance(system, "control", "StateSpace"):
        raise TypeError(f"the system is a {kind}, not a transfer function; convert it with control.tf(system)")
    if is_instance(system, "scipy.signal", "StateSpace") or is_instance(system, "scipy.signal", "ZerosPolesGain"):
        raise TypeError(f"the system is a {kind}, not a transfer function; convert it with system.to_tf()")
    raise TypeError(f"den is missing, and a {kind} is no TransferFunction of python-control or SciPy")


def time(system: Any) -> int:
    """Where a system's frequency axis lies. A time step of None is continuous to SciPy alone."""
    if system.dt is None and is_instance(system, "control", "LTI"):
        return _abi.TIME_UNKNOWN
    return _abi.TIME_SAMPLED if system.dt else _abi.TIME_CONTINUOUS


def single_ratio(system: Any) -> tuple[np.poly1d, np.poly1d]:
    """The numerator and denominator of a system with one input and one output."""
    if is_control(system):
        if (system.noutputs, system.ninputs) != (1, 1):
            shape = f"{system.noutputs} outputs and {system.ninputs} inputs"
            raise ValueError(f"the system has {shape}; pass one entry, as system[i, j]")
        return np.poly1d(system.num[0][0]), np.poly1d(system.den[0][0])
    rows = np.atleast_2d(system.num)
    if len(rows) != 1:
        raise ValueError(f"the system has {len(rows)} outputs; pass system.num[i] and system.den, in descending order")
    return np.poly1d(rows[0]), np.poly1d(system.den)


def rebuild_control(system: Any, nums: list[list[Array]], dens: list[list[Array]]) -> Any:
    names = {"inputs": system.input_labels, "outputs": system.output_labels}
    # python-control numbers the systems that have no name, and `interconnect` needs each number to be unique.
    if not re.match(r"sys\[\d*\]", system.name):
        names["name"] = system.name
    rebuilt = type(system)(nums, dens, system.dt, **names)
    if hasattr(system, "display_format"):
        rebuilt.display_format = system.display_format
    return rebuilt


def rebuild_scipy(system: Any, nums: list[Array], den: Array) -> Any:
    """SciPy's constructor would drop leading coefficients below 1e-14, which a small gain makes of true ones."""
    width = max(map(len, nums))
    rebuilt = copy.copy(system)
    rebuilt.num = np.array([np.pad(num, (width - len(num), 0)) for num in nums]) if len(nums) > 1 else nums[0]
    rebuilt.den = den
    return rebuilt
