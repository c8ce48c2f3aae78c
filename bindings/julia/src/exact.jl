# Keeps the digits of coefficients that doubles cannot hold, and writes them as text for the library.

const Ratio = Union{Integer,Rational}

# One problem's polynomials as doubles, and what else the library is told of them.
struct Reading
    polys::Vector{Any}
    texts::Vector{Union{String,Nothing}}    # of those that the doubles lack digits of
    flags::Int
    in_text::Bool    # whether the problem is exact, so that the texts are solved and their doubles are placeholders
    dropped::Bool    # whether it is solved on doubles that lack some of its digits
end

is_whole(x::Real) = isinteger(x) && abs(x) < (x isa Float32 ? 2^24 : Int64(2)^53)
is_rational(x::Real) = x isa Ratio ? isfinite(x) : is_whole(x)
is_double(x::Real) = x isa Union{Float64,Single} || !isfinite(x) || (x isa Ratio ? is_whole(x) : x == Float64(x))

all_parts(holds, p) = all(c -> c isa Real ? holds(c) : c isa Complex && holds(real(c)) && holds(imag(c)), p)

# `keep` asks for the texts even where the problem is rounded.
function read_polynomials(inputs, names; keep = false, tol = nothing, basis = :power, degree = nothing, weights = nothing, _...)
    foreach(check_shape, inputs, names)
    flags = (any(is_complex, inputs) ? FLAG_COMPLEX : 0) | (all(is_single, inputs) ? FLAG_SINGLE : 0)
    unweighted = weights === nothing || weights isa Union{Tuple,AbstractArray} && all(isnothing, weights)
    plain = tol === nothing && basis === :power && degree === nothing && unweighted
    exact = tol === :exact || plain && all(p -> all_parts(is_rational, p), inputs)
    polys, texts, dropped = Any[], Union{String,Nothing}[], false
    for (p, name) in zip(inputs, names)
        long = !(eltype(p) <: Union{Float64,ComplexF64,Single}) && !all_parts(is_double, p)
        push!(polys, exact && long ? zeros(ComplexF64, length(p)) : coefficients(p, name))
        push!(texts, long && (exact || keep) ? as_text(p, name, exact) : nothing)
        dropped |= long && !exact
    end
    return Reading(polys, texts, exact ? flags : flags | FLAG_INEXACT, exact && any(!isnothing, texts), dropped)
end

# In hexadecimal, which takes linear time. With `rounding`, a long float becomes a double first.
function as_text(p, name, rounding)
    io = IOBuffer()
    for (i, c) in enumerate(p)
        c isa Number || refuse("$name[$i] is a $(typeof(c)), not a number")
        isfinite(c) || refuse("$name[$i] is $(isnan(c) ? "NaN" : "infinite")")
        i > 1 && print(io, ',')
        for (x, unit) in zip(c isa Complex ? reim(c) : (c,), ("", "i"))
            num, den = as_ratio(x isa Ratio || x isa BigFloat && !rounding ? x : real(as_double(x, name, i)))
            print(io, num < 0 ? "-0x" : "+0x", string(abs(num); base = 16), "/0x", string(den; base = 16), unit)
        end
        # The library would refuse it too, but only once it was all written.
        position(io) > MAX_TOTAL_DIGITS + 16i && refuse("$name is past the limit of $MAX_TOTAL_DIGITS digits in all")
    end
    return String(take!(io))
end

as_ratio(x::Ratio) = BigInt(numerator(x)), BigInt(denominator(x))

function as_ratio(x::AbstractFloat)
    fraction, power = frexp(x)
    num, power = BigInt(ldexp(fraction, precision(x))), power - precision(x)
    return num << max(power, 0), big(1) << max(-power, 0)
end
