"""Reads and rebuilds the systems of python-control and SciPy, without importing either."""

from __future__ import annotations

import copy
import re
import sys
from typing import Any

import numpy as np

from . import _abi
from ._inputs import Array, is_instance


def is_control(system: object) -> bool:
    """Tell a system of python-control from one of SciPy, and refuse anything else."""
    if any(is_instance(system, "control", kind) for kind in ("TransferFunction", "StateSpace")):
        return True
    if any(is_instance(system, "scipy.signal", kind) for kind in ("TransferFunction", "StateSpace", "ZerosPolesGain")):
        return False
    raise TypeError(
        f"den is missing, and a {type(system).__name__} is no TransferFunction, StateSpace or ZerosPolesGain "
        "of python-control or SciPy"
    )


def is_state_space(system: object) -> bool:
    return is_instance(system, "control", "StateSpace") or is_instance(system, "scipy.signal", "StateSpace")


def is_zero_pole(system: object) -> bool:
    return is_instance(system, "scipy.signal", "ZerosPolesGain")


def time(system: Any) -> int:
    """Where a system's frequency axis lies. SciPy says so by its class, and python-control by its time step."""
    if not is_control(system):
        return _abi.TIME_SAMPLED if is_instance(system, "scipy.signal", "dlti") else _abi.TIME_CONTINUOUS
    return _abi.TIME_UNKNOWN if system.dt is None else _abi.TIME_SAMPLED if system.dt else _abi.TIME_CONTINUOUS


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
    kind = sys.modules["control"].TransferFunction if is_state_space(system) else type(system)
    rebuilt = kind(nums, dens, system.dt, **names)
    if hasattr(system, "display_format"):
        rebuilt.display_format = system.display_format
    return rebuilt


def rebuild_scipy(system: Any, nums: list[Array], den: Array) -> Any:
    """SciPy's constructor would drop leading coefficients below 1e-14, which a small gain makes of true ones."""
    width = max(map(len, nums))
    if is_state_space(system):
        signal = sys.modules["scipy.signal"]
        rebuilt = signal.dlti(1, 1, dt=system.dt) if time(system) == _abi.TIME_SAMPLED else signal.lti(1, 1)
    else:
        rebuilt = copy.copy(system)
    rebuilt.num = np.array([np.pad(num, (width - len(num), 0)) for num in nums]) if len(nums) > 1 else nums[0]
    rebuilt.den = den
    return rebuilt


def rebuild_zero_pole(system: Any, zeros: Array, poles: Array) -> Any:
    rebuilt = copy.copy(system)
    rebuilt.zeros, rebuilt.poles = zeros, poles
    return rebuilt
