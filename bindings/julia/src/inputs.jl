# Converts polynomials and keyword arguments for C.

const Coefficients = Union{Number,Tuple,AbstractArray}

refuse(message) = throw(ArgumentError(message))

# Returns contiguous ComplexF64s: the argument itself, if it is that already.
coefficients(p::StridedVector{ComplexF64}, name) = stride(p, 1) == 1 ? p : convert_entries(p, name)
coefficients(p::Coefficients, name) = convert_entries(p, name)

function coefficients(p, name)
    # The `coeffs` of a Chebyshev or Laurent polynomial are not those of 1, x, x², …, hence the conversion.
    from_polynomials = nameof(parentmodule(typeof(p))) === :Polynomials
    advice = from_polynomials ? ", so pass `coeffs(convert(Polynomial, $name))`" : ""
    refuse("$name is a $(typeof(p)); it must be a vector of numbers$advice")
end

function convert_entries(p, name)
    if p isa AbstractArray && count(!isone, size(p)) > 1
        refuse("$name has size $(size(p)); it must be a vector of coefficients, not a matrix")
    end
    length(p) > MAX_DEGREE + 1 && refuse("$name has $(length(p)) coefficients, and the limit is degree $MAX_DEGREE")
    converted = Vector{ComplexF64}(undef, length(p))
    for (i, c) in enumerate(p)
        c isa Number || refuse("$name[$i] is a $(typeof(c)), not a number")
        converted[i] = z = ComplexF64(c)
        if isfinite(c) && !isfinite(z) || iszero(z) && !iszero(c)
            refuse("$name[$i] is out of the range of double precision; rescale the polynomial")
        end
    end
    return converted
end

is_complex(p) = eltype(p) <: Complex || !(eltype(p) <: Real) && any(c -> c isa Complex, p)

const Single = Union{Float32,ComplexF32,Float16,ComplexF16}

is_single(p) = eltype(p) <: Single || !isconcretetype(eltype(p)) && all(c -> c isa Single, p)

polynomial_names(count) = [i == 1 ? "p" : i == 2 ? "q" : "more[$(i - 2)]" for i in 1:count]

function weight_row(entry, name, count)
    entry === nothing && return nothing
    row = coefficients(entry, name)
    is_complex(entry) && refuse("$name is complex; weights must be real")
    entry isa Number && return fill(real(row[1]), count)
    length(row) == count || refuse("$name has $(length(row)) entries for $count coefficients")
    return real.(row)
end

function weight_rows(weights, counts)
    if !(applicable(length, weights) && length(weights) == length(counts))
        refuse("weights needs one entry for each of the $(length(counts)) polynomials")
    end
    return [weight_row(entry, "weights[$i]", counts[i]) for (i, entry) in enumerate(weights)]
end

function interval_ends(interval)
    if !(interval isa Union{Tuple,AbstractVector} && length(interval) == 2 && all(x -> x isa Real, interval))
        refuse("interval is $(repr(interval; context = :limit => true)); it must be two real numbers (a, b)")
    end
    return Float64[first(interval), last(interval)]
end

address(array) = array === nothing ? C_NULL : pointer(array)

# A uvgcd_options with the arrays that it points into. It passes to ccall as a Ptr{COptions}.
struct Options
    fields::Base.RefValue{COptions}
    verdicts::Vector{CVerdict}
    inputs::Any
end

Base.cconvert(::Type{Ptr{COptions}}, options::Options) = options
Base.unsafe_convert(::Type{Ptr{COptions}}, options::Options) = Base.unsafe_convert(Ptr{COptions}, options.fields)

# The first three arguments describe the data, and the keywords are the user's.
function Options(complex::Bool, single::Bool, problems::Int; tol = nothing, norm = :envelope, basis = :power, degree = nothing,
                 rows = nothing, interval = nothing, memory_limit = nothing, threads = nothing)
    tol isa Union{Real,Nothing} || tol === :auto || refuse("tol is $(repr(tol)); it must be a number, :auto or nothing")
    norm isa Symbol && haskey(NORMS, norm) || refuse("norm is $(repr(norm)); it must be :envelope, :relative or :absolute")
    basis isa Symbol && haskey(BASES, basis) || refuse("basis is $(repr(basis)); it must be :power, :chebyshev or :bernstein")
    for (name, value, least) in (("degree", degree, 0), ("memory_limit", memory_limit, 1), ("threads", threads, 1))
        if !(value === nothing || value isa Integer && least <= value <= typemax(Int))
            refuse("$name is $(repr(value)); it must be an integer of $least or more")
        end
    end
    flags = (complex ? FLAG_COMPLEX : 0) | (single ? FLAG_SINGLE : 0) |
            (tol === :auto ? FLAG_AUTO_TOL : 0) | (tol isa Real ? FLAG_LITERAL_TOL : 0)
    table = rows === nothing ? nothing : Ptr{Cdouble}[address(row) for row in rows]
    ends = interval === nothing ? nothing : interval_ends(interval)
    verdicts = fill(NO_VERDICT, problems)
    fields = COptions(sizeof(COptions), tol isa Real ? tol : DEFAULT_TOL, NORMS[norm], flags, something(degree, ANY_DEGREE),
                      address(table), something(memory_limit, 0), something(threads, 0), address(ends), pointer(verdicts),
                      BASES[basis])
    return Options(Ref(fields), verdicts, (rows, table, ends))
end

# One call's inputs. The pointers are into polys, and valid while the Problem is preserved.
struct Problem{T}
    names::Vector{String}
    polys::Vector{Any}
    pointers::Vector{Ptr{ComplexF64}}
    counts::Vector{Csize_t}
    options::Options
end

number_type(complex::Bool) = complex ? ComplexF64 : Float64

function Problem(inputs, names = polynomial_names(length(inputs)); weights = nothing, keywords...)
    polys = Any[coefficients(p, name) for (p, name) in zip(inputs, names)]
    complex, counts = any(is_complex, inputs), length.(polys)
    rows = weights === nothing ? nothing : weight_rows(weights, counts)
    options = Options(complex, all(is_single, inputs), 1; rows, keywords...)
    return Problem{number_type(complex)}(names, polys, pointer.(polys), counts, options)
end

call(invoke, name::Symbol, problem::Problem) = GC.@preserve problem call(invoke, name, problem.names)

buffer(count) = Vector{ComplexF64}(undef, count)

# The first so many numbers of an output, in the type of the data.
extract(::Type{ComplexF64}, numbers, count) = numbers[1:count]
extract(::Type{Float64}, numbers, count) = real.(view(numbers, 1:count))
extract(::Problem{T}, numbers, count) where {T} = extract(T, numbers, count)
