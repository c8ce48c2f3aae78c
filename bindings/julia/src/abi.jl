# The declarations of uvgcd.h. The tests hold them to the header.

const VERSION_MAJOR = 1
const VERSION_MINOR = 3
const MAX_DEGREE = 1_000_000
const MAX_TOTAL_DIGITS = 100_000_000
const MAX_STATES = 500
const DEFAULT_TOL = 1e-12
const ANY_DEGREE = -1
const FLAG_AUTO_TOL = 1
const FLAG_COMPLEX = 2
const FLAG_LITERAL_TOL = 4
const FLAG_REAL_ARRAYS = 16
const FLAG_EXACT = 32
const PRECISION_DOUBLE = Int32(0)
const PRECISION_SINGLE = Int32(1)
const PRECISION_LONG = Int32(2)
const NORMS = (envelope = 0, relative = 1, absolute = 2)
const BASES = (power = 0, chebyshev = 1, bernstein = 2)
const TIMES = (unknown = 0, continuous = 1, sampled = 2)

const OK = 0
const ERROR_MEMORY = 11
const ERROR_FORKED = 16
const ERROR_BATCH = 17
const ERROR_INTERNAL = 18

struct CVerdict
    clear::Int32
    declined::Int32
    declined_distance::Cdouble
    lower_bound::Cdouble
end

struct CReport
    size::Csize_t
    removed::Ptr{ComplexF64}
    removed_count::Csize_t
    distance::Cdouble
end

mutable struct COptions
    size::Csize_t
    tol::Cdouble
    norm::Int32
    flags::UInt32
    degree::Cptrdiff_t
    weights::Ptr{Ptr{Cdouble}}
    memory_limit::UInt64
    threads::Csize_t
    interval::Ptr{Cdouble}
    verdicts::Ptr{CVerdict}
    basis::Int64
    text::Ptr{Ptr{UInt8}}
    merge_distance::Cdouble
    merge_to::Int32
    time::Int32
    precisions::Ptr{Int32}
    report::Ptr{CReport}
end

struct CInfo
    size::Csize_t
    degree::Csize_t
    distance::Cdouble
    condition::Cdouble
    v_count::Csize_t
    w_count::Csize_t
    verdict::CVerdict
end

struct CError
    size::Csize_t
    item::Cptrdiff_t
    polynomial::Cptrdiff_t
    index::Cptrdiff_t
    message::NTuple{256,UInt8}
    reason::NTuple{256,UInt8}
end

struct CWarning
    size::Csize_t
    item::Cptrdiff_t
    count::Csize_t
    tol::Cdouble
    message::NTuple{512,UInt8}
end

struct CProgress
    size::Csize_t
    done::Csize_t
    total::Csize_t
    user_data::Ptr{Cvoid}
end
