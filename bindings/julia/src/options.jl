# The user's keywords, and the uvgcd_options that they become.

@noinline refuse(message) = throw(ArgumentError(message))

# Not specialized, so that a call does not wait for the code that prints its keywords to compile.
@noinline refuse_keyword(name::String, @nospecialize(value), wanted::String) =
    refuse("$name is $(Base.invokelatest(repr, value; context = :limit => true)); it must be $wanted")

const ORDERS = (ascending = 0, descending = 1)

# The keywords, checked. Whatever types they came in, the code from here on is the same, and is precompiled.
struct Settings
    tol::Float64
    flags::Int
    norm::Int
    basis::Int
    degree::Int
    interval::Union{Vector{Float64},Nothing}
    time::Int
    memory_limit::Int
    threads::Int
    descending::Bool
end

function Settings(; tol = nothing, norm = :envelope, basis = :power, degree = nothing, interval = nothing, time = :unknown,
                  memory_limit = nothing, threads = nothing, order = :ascending)
    return Settings(tol isa Real ? Float64(tol) : DEFAULT_TOL, tol_flag(tol),
                    choice("norm", norm, NORMS, ":envelope, :relative or :absolute"),
                    choice("basis", basis, BASES, ":power, :chebyshev or :bernstein"),
                    at_least(0, "degree", degree, ANY_DEGREE), interval_ends(interval),
                    choice("time", time, TIMES, ":unknown, :continuous or :sampled"),
                    at_least(1, "memory_limit", memory_limit, 0), at_least(1, "threads", threads, 0),
                    choice("order", order, ORDERS, ":ascending or :descending") == ORDERS.descending)
end

function tol_flag(tol)
    tol === nothing && return 0
    tol isa Real && return FLAG_LITERAL_TOL
    tol === :auto && return FLAG_AUTO_TOL
    tol === :exact && return FLAG_EXACT
    refuse_keyword("tol", tol, "a number, :auto, :exact or nothing")
end

@noinline function choice(name, value, codes::NamedTuple, wanted)
    for (key, code) in zip(keys(codes), values(codes))
        value === key && return code
    end
    refuse_keyword(name, value, wanted)
end

function at_least(least, name, value, default)
    value === nothing && return default
    value isa Integer && least <= value <= typemax(Int) && return Int(value)
    refuse_keyword(name, value, least == 0 ? "an integer of 0 or more" : "an integer of 1 or more")
end

function interval_ends(interval)
    interval === nothing && return nothing
    if !(interval isa Union{Tuple,AbstractVector} && length(interval) == 2 && first(interval) isa Real && last(interval) isa Real)
        refuse_keyword("interval", interval, "two real numbers (a, b)")
    end
    return [Float64(first(interval)), Float64(last(interval))]
end

# A Val keeps the caller's return type inferred.
is_wanted(::Val{wanted}) where {wanted} = is_wanted(wanted)
is_wanted(wanted) = wanted isa Bool ? wanted : refuse_keyword("full_output", wanted, "Val(true), Val(false), true or false")

# What stands where an operation writes no verdict.
const CLEAR = CVerdict(1, 0, 0, 0)

is_clear(verdict::CVerdict) = verdict.clear != 0

# A uvgcd_options, with all that it points into. It passes to ccall as a pointer.
mutable struct Options
    verdict::CVerdict    # first, so that it lies at this object's address
    fields::COptions
    held::Any
end

Base.cconvert(::Type{Ptr{COptions}}, options::Options) = options
Base.unsafe_convert(::Type{Ptr{COptions}}, options::Options) = Ptr{COptions}(pointer_from_objref(options.fields))

# Polynomials cross as arrays of T, and are in the given basis.
@noinline function Options(::Type{T}, settings::Settings, basis::Int = settings.basis) where {T}
    fields = COptions(sizeof(COptions), settings.tol, settings.norm, settings.flags | (T <: Real ? FLAG_REAL_ARRAYS : FLAG_COMPLEX),
                      settings.degree, C_NULL, settings.memory_limit, settings.threads, address(settings.interval), C_NULL, basis,
                      C_NULL, 0, 0, settings.time, C_NULL, C_NULL)
    options = Options(CLEAR, fields, settings.interval)
    fields.verdicts = pointer_from_objref(options)
    return options
end

address(array) = array === nothing ? C_NULL : Ptr{Cvoid}(pointer(array))

# Returns x, which now lives as long as the options do.
function hold!(options::Options, x)
    options.held = Pair{Any,Any}(x, options.held)
    return x
end

# For each polynomial, an array or a string, or nothing.
table!(options::Options, rows::Vector) = pointer(hold!(options, Ptr{Cvoid}[address(row) for row in hold!(options, rows)]))

set_texts!(options::Options, texts::Vector{Union{String,Nothing}}) = options.fields.text = table!(options, texts)
set_weights!(options::Options, rows::Vector{Union{Vector{Float64},Nothing}}) = options.fields.weights = table!(options, rows)
set_precisions!(options::Options, precisions::Vector{Int32}) = options.fields.precisions = pointer(hold!(options, precisions))

# A batch has a verdict for each problem. The options' own is then not clear, so that a warning is always asked for.
function set_verdicts!(options::Options, verdicts::Vector{CVerdict})
    options.verdict, options.fields.verdicts = CVerdict(0, 0, 0, 0), pointer(hold!(options, verdicts))
end

is_clear(options::Options) = is_clear(options.verdict)
