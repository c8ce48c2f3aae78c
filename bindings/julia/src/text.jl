# Writes as text the coefficients that would lose something as doubles.

const Ratio = Union{Integer,Rational}

# From here on, doubles do not hold every integer.
const WHOLE_DOUBLES = Int64(2)^53

is_long_ratio(x) = x isa Ratio && !(isinteger(x) && -WHOLE_DOUBLES < x < WHOLE_DOUBLES)

# What is not a finite number has no text. It goes as doubles, to be refused.
function needs_text(p)
    eltype(p) <: Union{Double,Single} && return false
    found = false
    for c in p
        c isa Union{Real,Complex} && isfinite(c) || return false
        found |= is_long_ratio(real(c)) || is_long_ratio(imag(c))
    end
    return found
end

# In hexadecimal, which takes linear time. With `rounding`, a BigFloat becomes a double, as other floats do.
as_text(p, name::String, indexing::Indexing, rounding::Bool) = Base.invokelatest(write_text, p, name, indexing, rounding)::String

function write_text(p, name, indexing, rounding)
    words, bytes = String[], 0
    for c in p
        i = length(words) + 1
        term(x) = hexadecimal(x isa Ratio || x isa BigFloat && !rounding ? x : as_double(Float64, x, name, indexing, i))
        push!(words, c isa Complex ? term(real(c)) * term(imag(c)) * "i" : term(c))
        # The library would refuse it too, but only once it was all written.
        (bytes += sizeof(words[i])) > MAX_TOTAL_DIGITS + 64i && refuse("$name is past the limit of $MAX_TOTAL_DIGITS digits in all")
    end
    return join(indexing == DESCENDING ? reverse!(words) : words, ',')
end

hexadecimal(x::Integer) = (x < 0 ? "-0x" : "+0x") * string(abs(BigInt(x)); base = 16)
hexadecimal(x::Rational) = hexadecimal(numerator(x)) * "/0x" * string(BigInt(denominator(x)); base = 16)

function hexadecimal(x::AbstractFloat)
    fraction, power = frexp(x)
    digits, power = BigInt(ldexp(fraction, precision(x))), power - precision(x)
    x isa Float64 && return string(hexadecimal(digits), 'p', power)
    return hexadecimal((digits << max(power, 0)) // (big(1) << max(-power, 0)))
end
