"""The declarations of uvgcd.h, for ctypes. The tests hold them to the header."""

from __future__ import annotations

import ctypes
import struct
from ctypes import (
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_int32,
    c_int64,
    c_size_t,
    c_ssize_t,
    c_uint32,
    c_uint64,
    c_void_p,
)
from enum import IntEnum

VERSION_MAJOR = 1
VERSION_MINOR = 3
MAX_DEGREE = 1_000_000
MAX_STATES = 500
MAX_TOTAL_DIGITS = 100_000_000
DEFAULT_MEMORY_LIMIT = 2 << 30
DEFAULT_TOL = 1e-12
SINGLE_TOL = 1e-6
ANY_DEGREE = -1
FLAG_AUTO_TOL = 1
FLAG_COMPLEX = 2
FLAG_LITERAL_TOL = 4
FLAG_SINGLE = 8
FLAG_REAL_ARRAYS = 16
FLAG_EXACT = 32
FLAG_INEXACT = 64
NORMS = {"envelope": 0, "relative": 1, "absolute": 2}
BASES = {"power": 0, "chebyshev": 1, "bernstein": 2}
BASIS_LEGENDRE = 3
MERGE_MEAN, MERGE_MIN, MERGE_MAX = 0, 1, 2
PRECISION_DOUBLE, PRECISION_SINGLE, PRECISION_LONG = 0, 1, 2
TIME_UNKNOWN, TIME_CONTINUOUS, TIME_SAMPLED = 0, 1, 2


class Status(IntEnum):
    OK = 0
    ERROR_NULL = 1
    ERROR_EMPTY = 2
    ERROR_NOT_FINITE = 3
    ERROR_ZERO = 4
    ERROR_TOLERANCE = 5
    ERROR_DEGREE = 6
    ERROR_WEIGHTS = 7
    ERROR_OPTION = 8
    ERROR_STRUCT_SIZE = 9
    ERROR_TOO_LARGE = 10
    ERROR_MEMORY = 11
    ERROR_RANGE = 12
    ERROR_HANDLE = 13
    ERROR_BUSY = 14
    ERROR_INTERRUPTED = 15
    ERROR_FORKED = 16
    ERROR_BATCH = 17
    ERROR_INTERNAL = 18
    ERROR_NOT_DIVISIBLE = 20
    ERROR_SYNTAX = 21


class Verdict(ctypes.Structure):
    _fields_ = (("clear", c_int32), ("declined", c_int32), ("declined_distance", c_double), ("lower_bound", c_double))


class Options(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("tol", c_double),
        ("norm", c_int32),
        ("flags", c_uint32),
        ("degree", c_ssize_t),
        ("weights", c_void_p),
        ("memory_limit", c_uint64),
        ("threads", c_size_t),
        ("interval", c_void_p),
        ("verdicts", c_void_p),
        ("basis", c_int64),
        ("text", c_void_p),
        ("merge_distance", c_double),
        ("merge_to", c_int32),
        ("time", c_int32),
        ("precisions", c_void_p),
        ("report", c_void_p),
    )


class Info(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("degree", c_size_t),
        ("distance", c_double),
        ("condition", c_double),
        ("v_count", c_size_t),
        ("w_count", c_size_t),
        ("verdict", Verdict),
    )


class Error(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("item", c_ssize_t),
        ("polynomial", c_ssize_t),
        ("index", c_ssize_t),
        ("message", c_char * 256),
        ("reason", c_char * 256),
    )


class Warning(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("item", c_ssize_t),
        ("count", c_size_t),
        ("tol", c_double),
        ("message", c_char * 512),
    )


class Report(ctypes.Structure):
    _fields_ = (("size", c_size_t), ("removed", c_void_p), ("removed_count", c_size_t), ("distance", c_double))


class Progress(ctypes.Structure):
    _fields_ = (("size", c_size_t), ("done", c_size_t), ("total", c_size_t), ("user_data", c_void_p))


# The same layouts for the struct module, which reads or writes a whole one several times faster.
OPTIONS = struct.Struct("NdiInPQNPPqPdiiPP")
VERDICT = struct.Struct("iidd")
INFO = struct.Struct("NNddNN" + VERDICT.format)

ProgressCallback = ctypes.CFUNCTYPE(c_int, ctypes.POINTER(Progress))

# The arguments of the functions that return a status: p is a pointer, n a size_t, q an int64_t and d a double.
SIGNATURES = {
    "uvgcd_solver_create": "p",
    "uvgcd_solver_destroy": "p",
    "uvgcd_solver_error": "pp",
    "uvgcd_solver_warning": "pp",
    "uvgcd_solver_set_progress": "ppp",
    "uvgcd_solver_gcd": "ppnpnppppp",
    "uvgcd_gcd_many": "pnppppppp",
    "uvgcd_distances": "pnppppp",
    "uvgcd_lcm": "pnppppp",
    "uvgcd_cancel": "ppnpnppppp",
    "uvgcd_cancel_many": "pnppppp",
    "uvgcd_convert": "ppnpqddp",
    "uvgcd_roots": "ppnpppppp",
    "uvgcd_radii": "ppnpppnp",
    "uvgcd_partial_fractions": "ppnpnppppppp",
    "uvgcd_partial_fractions_z": "ppnpnppppppp",
    "uvgcd_evaluate": "pppnppnpnp",
    "uvgcd_divide": "ppnpnpppp",
    "uvgcd_deconvolve": "ppnpnppp",
    "uvgcd_ss_cancel": "pnnppppppppp",
    "uvgcd_ss_roots": "pnpppppppppp",
    "uvgcd_ss_partial_fractions": "pnppppppppp",
    "uvgcd_zpk_cancel": "ppnpnpppppp",
    "uvgcd_zpk_partial_fractions": "ppnpnpppppppp",
    "uvgcd_bezout": "ppnpnpnppppp",
    "uvgcd_gcd_batch": "pnpppppppppppp",
    "uvgcd_roots_batch": "pnppppppppp",
}


def declare(library: ctypes.CDLL) -> None:
    if library.uvgcd_version() < 10000 * VERSION_MAJOR + 100 * VERSION_MINOR:
        raise ImportError(f"uvgcd's shared library is older than {VERSION_MAJOR}.{VERSION_MINOR}; rebuild it")
    for name, signature in SIGNATURES.items():
        function = getattr(library, name)
        function.argtypes = [
            {"p": c_void_p, "n": c_size_t, "q": c_int64, "d": c_double}[letter] for letter in signature
        ]
        function.restype = c_int32
    library.uvgcd_strerror.argtypes = [c_int32]
    library.uvgcd_strerror.restype = library.uvgcd_kernels.restype = c_char_p
