"""Calls into the library: solver handles, errors, progress and Ctrl-C."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Generator, Sequence
from typing import Any

from . import _abi, _library
from ._abi import Status

_EXCEPTIONS: dict[int, type[Exception]] = {
    Status.ERROR_MEMORY: MemoryError,
    Status.ERROR_FORKED: RuntimeError,
    Status.ERROR_INTERNAL: RuntimeError,
}

_idle: list[Solver] = []

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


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
    """A solver handle. Idle ones are kept for reuse, so each call has one to itself."""

    def __init__(self) -> None:
        self.library, self.handle = _library.load(), ctypes.c_void_p()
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

    def explain(self, status: int, names: Sequence[str], sizes: Sequence[int], descending: bool) -> Exception:
        error = _abi.Error(ctypes.sizeof(_abi.Error), polynomial=-1)
        self.library.uvgcd_solver_error(self.handle, ctypes.byref(error))
        message = (error.reason or self.library.uvgcd_strerror(status)).decode()
        if error.polynomial >= 0:
            place = names[error.polynomial]
            if error.index >= 0:
                place += f"[{sizes[error.polynomial] - 1 - error.index if descending else error.index}]"
            message = f"{place} {message}"
        return _EXCEPTIONS.get(status, ValueError)(message)


def call(
    function: str,
    arguments: tuple[object, ...],
    names: Sequence[str] = (),
    sizes: Sequence[int] = (),
    descending: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> None:
    """Call a function that takes a solver, and raise for its status. The names and sizes are of the polynomials."""
    try:
        solver = _idle.pop()
    except IndexError:
        solver = Solver()
    listener = solver.listener
    listener.progress = progress
    status = getattr(solver.library, function)(solver.handle, *arguments)
    listener.progress = None
    if listener.caught is not None:
        raise listener.caught
    failure = status and status != Status.ERROR_BATCH and solver.explain(status, names, sizes, descending)
    _idle.append(solver)
    if isinstance(failure, Exception):
        raise failure
