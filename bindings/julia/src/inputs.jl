# Reads a polynomial's coefficients. Whether they are exact is for the library to say.

const Coefficients = Union{Number,Tuple,AbstractArray}
const Double = Union{Float64,ComplexF64}
const Single = Union{Float32,ComplexF32,Float16,ComplexF16}

# How the user counts the coefficients of an input.
@enum Indexing ASCENDING DESCENDING OBJECT

struct Input{T}
    numbers::Vector{T}    # ascending, and never written; beside a text they only hold its place
    text::Union{String,Nothing}
    precision::Int32
    name::String
    indexing::Indexing
end

@noinline function Input{T}(p, name::String, indexing::Indexing, settings::Settings) where {T}
    check_shape(p, name)
    if settings.flags & (FLAG_LITERAL_TOL | FLAG_AUTO_TOL) == 0 && needs_text(p)
        return Input{T}(zeros(T, length(p)), as_text(p, name, indexing, true), precision_of(p, true), name, indexing)
    end
    return Input{T}(doubles(T, p, name, indexing), nothing, precision_of(p, false), name, indexing)
end

entry_name(name::String, indexing::Indexing, i) = indexing == OBJECT ? "coeffs($name)[$i]" : "$name[$i]"

function place(input::Input, j::Int)
    j == 0 && return input.name
    return entry_name(input.name, input.indexing, input.indexing == DESCENDING ? length(input.numbers) + 1 - j : j)
end

function check_shape(p, name::String)
    is_vector(p) && length(p) <= MAX_DEGREE + 1 || refuse(Base.invokelatest(shape_fault, p, name))
    return nothing
end

is_vector(p) = p isa Union{Number,Tuple,AbstractVector} || p isa AbstractArray && count(!isone, size(p)) <= 1

function shape_fault(p, name)
    is_vector(p) && return "$name has $(length(p)) coefficients, and the limit is degree $MAX_DEGREE"
    p isa AbstractArray && return "$name has size $(size(p)); it must be a vector of coefficients, not a matrix"
    # Before Julia 1.9 there are no extensions. The `coeffs` of a Chebyshev or Laurent polynomial are not those of 1, x, x², ….
    advice = nameof(parentmodule(typeof(p))) !== :Polynomials ? "" :
             applicable(numerator, p) ? ", so pass `numerator($name)` or `denominator($name)`" :
             ", so pass `coeffs(convert(Polynomial, $name))`"
    return "$name is a $(typeof(p)); it must be a vector of numbers$advice"
end

# Returns ascending doubles: the argument itself, if it is that already.
function doubles(::Type{T}, p, name::String, indexing::Indexing) where {T}
    p isa Vector{T} && indexing != DESCENDING && return p
    numbers, i = Vector{T}(undef, length(p)), 0
    for c in p
        i += 1
        numbers[indexing == DESCENDING ? end + 1 - i : i] = as_double(T, c, name, indexing, i)
    end
    return numbers
end

function as_double(::Type{T}, c, name::String, indexing::Indexing, i) where {T}
    c isa Number || refuse("$(entry_name(name, indexing, i)) is a $(typeof(c)), not a number")
    z = T(c)::T
    if !(c isa Union{Double,Single,Int}) && (isfinite(c) && !isfinite(z) || iszero(z) && !iszero(c))
        refuse("$(entry_name(name, indexing, i)) is out of the range of double precision; rescale the polynomial")
    end
    return z
end

is_complex(p) = eltype(p) <: Complex || !(eltype(p) <: Real) && p isa Coefficients && any(c -> c isa Complex, p)

# The type in which some inputs cross, and their results come back.
number_type(inputs::Tuple) = |(map(is_complex, inputs)...) ? ComplexF64 : Float64

parts(c) = c isa Complex ? reim(c) : (c,)

# Of numbers in several types, singles beside whole numbers are single. In text, integers and rationals lose no digits.
function precision_of(p, in_text::Bool)
    eltype(p) <: Double && return PRECISION_DOUBLE
    eltype(p) <: Single && return PRECISION_SINGLE
    has_single = has_double = false
    for c in p, x in parts(c)
        if x isa Single
            has_single = true
        elseif !(in_text && x isa Ratio)
            Float64(x) == x || return PRECISION_LONG
            has_double |= !isinteger(Float64(x))
        end
    end
    return has_single && !has_double ? PRECISION_SINGLE : PRECISION_DOUBLE
end

function weight_row(entry, name::String, input::Input)
    entry === nothing && return nothing
    check_shape(entry, name)
    is_complex(entry) && refuse("$name is complex; weights must be real")
    row, count = doubles(Float64, entry, name, input.indexing == DESCENDING ? DESCENDING : ASCENDING), length(input.numbers)
    entry isa Number && return fill(row[1], count)
    length(row) == count || refuse("$name has $(length(row)) entries for $count coefficients")
    return row
end

function weight_rows(weights, inputs::Vector{<:Input})
    if !(applicable(length, weights) && length(weights) == length(inputs))
        refuse("weights needs one entry for each of the $(length(inputs)) polynomials")
    end
    rows = Union{Vector{Float64},Nothing}[]
    for entry in weights
        push!(rows, weight_row(entry, "weights[$(length(rows) + 1)]", inputs[length(rows)+1]))
    end
    return rows
end
