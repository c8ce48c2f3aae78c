# Converts polynomials and keyword arguments for C.

const Coefficients = Union{Number,Tuple,AbstractArray}

refuse(message) = throw(ArgumentError(message))

# Returns contiguous ComplexF64s: the argument itself, if it is that already.
coefficients(p::StridedVector{ComplexF64}, name) = stride(p, 1) == 1 ? p : convert_entries(p, name)
coefficients(p::Coefficients, name) = convert_entries(p, name)
coefficients(p, name) = refuse("$name is a $(typeof(p)); it must be a vector of numbers")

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

polynomial_names(count) = ["p"; "q"; ["more[$i]" for i in 1:count-2]]

function options(complex::Bool; tol = DEFAULT_TOL, norm = :envelope, degree = nothing, memory_limit = nothing, threads = nothing)
    tol isa Real || tol === :auto || refuse("tol is $(repr(tol)); it must be a number or :auto")
    norm in keys(NORMS) || refuse("norm is $(repr(norm)); it must be :envelope, :relative or :absolute")
    for (name, value, least) in (("degree", degree, 0), ("memory_limit", memory_limit, 1), ("threads", threads, 1))
        if !(value === nothing || value isa Integer && least <= value <= typemax(Int))
            refuse("$name is $(repr(value)); it must be an integer of $least or more")
        end
    end
    flags = (complex ? FLAG_COMPLEX : 0) | (tol === :auto ? FLAG_AUTO_TOL : 0)
    return COptions(sizeof(COptions), tol === :auto ? 0 : tol, NORMS[norm], flags, something(degree, ANY_DEGREE),
                    C_NULL, something(memory_limit, 0), something(threads, 0))
end

function weight_row(entry, name, count)
    entry === nothing && return nothing
    row = coefficients(entry, name)
    is_complex(entry) && refuse("$name is complex; weights must be real")
    entry isa Number && return fill(real(row[1]), count)
    length(row) == count || refuse("$name has $(length(row)) entries for $count coefficients")
    return real.(row)
end

# One call's inputs. The pointers are into the other fields, and valid while the Problem is preserved.
struct Problem{T}
    names::Vector{String}
    polys::Vector{Any}
    pointers::Vector{Ptr{ComplexF64}}
    counts::Vector{Csize_t}
    weights::Any
    options::Base.RefValue{COptions}
end

function Problem(inputs, names = polynomial_names(length(inputs)); weights = nothing, keywords...)
    polys = Any[coefficients(p, name) for (p, name) in zip(inputs, names)]
    complex = any(is_complex, inputs)
    o = options(complex; keywords...)
    if weights !== nothing
        length(weights) == length(polys) || refuse("weights needs one entry for each of the $(length(polys)) polynomials")
        rows = [weight_row(entry, "weights[$i]", length(polys[i])) for (i, entry) in enumerate(weights)]
        table = Ptr{Cdouble}[row === nothing ? C_NULL : pointer(row) for row in rows]
        o = COptions(o.size, o.tol, o.norm, o.flags, o.degree, pointer(table), o.memory_limit, o.threads)
        weights = (rows, table)
    end
    return Problem{complex ? ComplexF64 : Float64}(names, polys, pointer.(polys), length.(polys), weights, Ref(o))
end

call(invoke, name::Symbol, problem::Problem) = GC.@preserve problem call(invoke, name, problem.names)

buffer(count) = Vector{ComplexF64}(undef, count)

# The first so many numbers of an output, in the type of the data.
extract(::Problem{ComplexF64}, numbers, count) = numbers[1:count]
extract(::Problem{Float64}, numbers, count) = real.(view(numbers, 1:count))
