# Converts polynomials and keyword arguments for C.

const Coefficients = Union{Number,Tuple,AbstractArray}

refuse(message) = throw(ArgumentError(message))

function check_shape(p::Coefficients, name)
    if p isa AbstractArray && count(!isone, size(p)) > 1
        refuse("$name has size $(size(p)); it must be a vector of coefficients, not a matrix")
    end
    length(p) > MAX_DEGREE + 1 && refuse("$name has $(length(p)) coefficients, and the limit is degree $MAX_DEGREE")
    return nothing
end

function check_shape(p, name)
    # The `coeffs` of a Chebyshev or Laurent polynomial are not those of 1, x, x², …, hence the conversion.
    from_polynomials = nameof(parentmodule(typeof(p))) === :Polynomials
    advice = from_polynomials ? ", so pass `coeffs(convert(Polynomial, $name))`" : ""
    refuse("$name is a $(typeof(p)); it must be a vector of numbers$advice")
end

# Returns contiguous ComplexF64s: the argument itself, if it is that already.
function coefficients(p, name)
    check_shape(p, name)
    p isa StridedVector{ComplexF64} && stride(p, 1) == 1 && return p
    converted = Vector{ComplexF64}(undef, length(p))
    for (i, c) in enumerate(p)
        converted[i] = as_double(c, name, i)
    end
    return converted
end

function as_double(c, name, i)
    c isa Number || refuse("$name[$i] is a $(typeof(c)), not a number")
    z = ComplexF64(c)
    if isfinite(c) && !isfinite(z) || iszero(z) && !iszero(c)
        refuse("$name[$i] is out of the range of double precision; rescale the polynomial")
    end
    return z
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
