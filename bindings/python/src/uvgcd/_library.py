"""Loads the shared library, and again in a forked child."""

from __future__ import annotations

import atexit
import ctypes
import os
import shutil
import sys
import tempfile
import threading
from pathlib import Path

from . import _abi

_NAME = {"darwin": "libuvgcd.dylib", "win32": "uvgcd.dll"}.get(sys.platform, "libuvgcd.so")

_lock = threading.Lock()
_library: ctypes.CDLL | None = None
_inherited = False  # whether a parent process loaded it


def load() -> ctypes.CDLL:
    global _library
    with _lock:
        if _library is None:
            path = Path(os.environ.get("UVGCD_LIBRARY") or Path(__file__).with_name(_NAME))
            if not path.is_file():
                raise ImportError(f"uvgcd's shared library is not at {path}; install the package with pip")
            library = ctypes.CDLL(_fresh_copy(path) if _inherited else str(path.resolve()))
            if library.uvgcd_version() // 10000 != _abi.VERSION_MAJOR:
                raise ImportError(f"{path} is not version {_abi.VERSION_MAJOR} of uvgcd")
            _abi.declare(library)
            _check_started(library)
            _library = library
        return _library


def _check_started(library: ctypes.CDLL) -> None:
    """The library declines to start Go where that would abort the process."""
    handle = ctypes.c_void_p()
    if library.uvgcd_solver_create(ctypes.byref(handle)) == _abi.Status.ERROR_MEMORY:
        raise MemoryError(
            "uvgcd needs about 1.7 GB of free address space (ulimit -v) and 130 MB of data (ulimit -d) to start; "
            "raise the limit and restart Python"
        )
    library.uvgcd_solver_destroy(handle)


def _fresh_copy(path: Path) -> str:
    """Copy the library, since Go's threads do not survive a fork and only a new file starts new ones."""
    if sys.platform == "linux" and hasattr(os, "memfd_create"):
        # It stays open: the loader tells libraries apart by name, so the number must not come round again.
        descriptor = os.memfd_create(_NAME)
        with open(descriptor, "wb", closefd=False) as copy, path.open("rb") as original:
            shutil.copyfileobj(original, copy)
        return f"/proc/self/fd/{descriptor}"
    folder = tempfile.mkdtemp(prefix="uvgcd-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return shutil.copy(path, os.path.join(folder, _NAME))


def _forget() -> None:
    global _lock, _library, _inherited
    # A lock that is held means that another thread of the parent was loading it.
    _inherited = _inherited or _library is not None or _lock.locked()
    _lock, _library = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def kernels() -> str:
    """Name the vector instructions in use: "avx512", "avx2", "neon" or "portable"."""
    return str(load().uvgcd_kernels().decode())
