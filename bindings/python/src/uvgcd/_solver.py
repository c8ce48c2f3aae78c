"""Calls into the library: solver handles, their scratch memory, errors, progress and Ctrl-C."""

from __future__ import annotations

import ctypes
import os
import struct
from collections.abc import Callable, Generator, Sequence
from typing import Any

import numpy as np

from . import _abi, _library
from ._abi import Status
from ._inputs import Array

# For each array of a call: its name, or a function that names an entry by its index.
Names = Sequence[str | Callable[[int], str]]

_EXCEPTIONS: dict[int, type[Exception]] = {
    Status.ERROR_MEMORY: MemoryError,
    Status.ERROR_FORKED: RuntimeError,
    Status.ERROR_INTERNAL: RuntimeError,
}

_idle: list[Solver] = []

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def address(array: Array) -> int:
    """Where a contiguous, writable array starts. It is several times faster than ``array.ctypes``."""
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data)) if array.size else array.ctypes.data


class Buffer:
    """Memory for results, with a view for each type. Its size is in complex numbers."""

    __slots__ = ("base", "imag", "integers", "numbers", "reals")

    def __init__(self, size: int) -> None:
        self.numbers: Array = np.zeros(size, np.complex128)
        self.reals, self.integers = self.numbers.view(np.float64), self.numbers.view(np.intp)
        self.imag = self.reals.data[1::2]
        self.base = address(self.numbers)


class Outputs(ctypes.Structure):
    """Room for the scalars that any operation returns."""

    _fields_ = (
        ("info", _abi.Info),
        ("count", ctypes.c_size_t),
        ("other_count", ctypes.c_size_t),
        ("distance", ctypes.c_double),
        ("condition", ctypes.c_double),
        ("verdict", _abi.Verdict),
    )


SCALARS = struct.Struct("NNdd" + _abi.VERDICT.format)  # the Outputs that follow info


class _Listener:
    """What the progress callback calls, and what it caught."""

    progress: Callable[[int, int], object] | None = None
    caught: BaseException | None = None

    def listen(self) -> Generator[int, Any, None]:
        """Serve as the C callback, through ``send``.

        Running any Python code lets signal handlers run, which is how Ctrl-C gets in. A plain
        function would meet the KeyboardInterrupt on entry, before its ``try``, and ctypes would
        swallow it. A generator resumes inside its ``try``.
        """
        stop = 0
        while True:
            try:
                while True:
                    report = (yield stop).contents
                    stop = int(self.caught is not None)
                    if self.progress and not stop:
                        self.progress(report.done, report.total)
            except GeneratorExit:
                return
            except BaseException as error:  # noqa: BLE001 - call() raises it once Go has returned
                self.caught, stop = error, 1


class Solver:
    """A solver handle, with memory for a small problem. Each call has one to itself."""

    ROOM = 4096  # in coefficients; past this, making a new buffer costs little beside the solving

    def __init__(self) -> None:
        self.library, self.handle = _library.load(), ctypes.c_void_p()
        self.buffer, self.outputs = Buffer(self.ROOM), Outputs((_abi.INFO.size,))
        self.outputs_address = ctypes.addressof(self.outputs)
        self.prepared: Any = None  # for _direct
        self.listener = _Listener()
        generator = self.listener.listen()
        next(generator)
        self.callback = _abi.ProgressCallback(generator.send)
        status = self.library.uvgcd_solver_create(ctypes.byref(self.handle))
        if status:
            raise RuntimeError(self.library.uvgcd_strerror(status).decode())
        self.library.uvgcd_solver_set_progress(self.handle, self.callback, None)

    def __del__(self) -> None:
        if hasattr(self, "handle"):
            self.library.uvgcd_solver_destroy(self.handle)

    def explain(self, status: int, names: Names, sizes: Sequence[int], descending: bool) -> Exception:
        error = _abi.Error(ctypes.sizeof(_abi.Error), polynomial=-1)
        self.library.uvgcd_solver_error(self.handle, ctypes.byref(error))
        message = (error.reason or self.library.uvgcd_strerror(status)).decode()
        if error.polynomial >= 0:
            place = names[error.polynomial]
            if callable(place):
                place = place(error.index)
            elif error.index >= 0:
                place += f"[{sizes[error.polynomial] - 1 - error.index if descending else error.index}]"
            message = f"{place} {message}"
        return _EXCEPTIONS.get(status, ValueError)(message)

    def warning(self) -> _abi.Warning:
        found = _abi.Warning(ctypes.sizeof(_abi.Warning))
        self.library.uvgcd_solver_warning(self.handle, ctypes.byref(found))
        return found

    def call(
        self,
        function: str,
        arguments: tuple[object, ...],
        names: Names = (),
        sizes: Sequence[int] = (),
        descending: bool = False,
    ) -> None:
        """Call a function that takes a solver. The names and sizes are of the polynomials."""
        self.check(getattr(self.library, function)(self.handle, *arguments), names, sizes, descending)

    def check(self, status: int, names: Names, sizes: Sequence[int] = (), descending: bool = False) -> None:
        """Raise for a call's status. A solver whose listener has caught something is not used again."""
        if self.listener.caught is not None:
            raise self.listener.caught
        if status and status != Status.ERROR_BATCH:
            failure = self.explain(status, names, sizes, descending)
            self.listener.progress = None
            release(self)
            raise failure


def acquire() -> Solver:
    try:
        return _idle.pop()
    except IndexError:
        return Solver()


release = _idle.append


def conclude(solver: Solver, clear: int) -> str:
    """Give a solver back, and return the warning of its last call. A clear answer has none."""
    message = "" if clear else solver.warning().message.decode()
    release(solver)
    return message


def call(
    function: str,
    arguments: tuple[object, ...],
    progress: Callable[[int, int], object] | None = None,
    names: Names = (),
) -> _abi.Warning:
    """Make a call that brings all its own memory."""
    solver = acquire()
    solver.listener.progress = progress
    solver.call(function, arguments, names)
    solver.listener.progress = None
    warning = solver.warning()
    release(solver)
    return warning
