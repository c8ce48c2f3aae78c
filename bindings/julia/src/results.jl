# A result's parameter is the type of its coefficients, or that of its polynomials where those are objects.
# No field's declaration can say that, so the constructors convert and getproperty asserts.
polynomial_type(::Type{T}) where {T} = T <: Number ? Vector{T} : T
parameter(p) = p isa AbstractVector ? eltype(p) : typeof(p)

"""
    GCDResult{T}

A common factor `u`, with each polynomial ≈ `u` times its entry of `cofactors`. Those of the
first two are also `v` and `w`, and `degree` is that of `u`. `u` is monic, or led by a power of
two where monic would overflow. The factors are vectors of `T`, or for polynomial objects are `T`s.

`distance` is that of these very numbers' products from the data, and a local minimum. It is 0
if the data is exact.
`condition` estimates a first-order bound on the factors' relative error per unit of distance.

`clear` says that the data pins down each common root, and that no higher degree was passed over.
`lower_bound` is proven: no polynomials nearer than that have a common factor of higher degree.
It is 0 where nothing could be proven, and `Inf` at the highest degree.
"""
struct GCDResult{T}
    u::Any
    cofactors::Vector
    distance::Float64
    condition::Float64
    clear::Bool
    lower_bound::Float64

    # A result that is made without a verdict claims nothing.
    GCDResult{T}(u, cofactors, distance, condition, clear = false, lower_bound = 0.0) where {T} =
        new{T}(convert(polynomial_type(T), u), convert(Vector{polynomial_type(T)}, cofactors), distance, condition, clear, lower_bound)
end

GCDResult(u, fields::Vararg{Any,N}) where {N} = GCDResult{parameter(u)}(u, fields...)

@inline function Base.getproperty(r::GCDResult{T}, name::Symbol) where {T}
    u, cofactors = getfield(r, :u)::polynomial_type(T), getfield(r, :cofactors)::Vector{polynomial_type(T)}
    name === :degree && return length(coefficients(u)) - 1
    name === :u && return u
    name === :v && return cofactors[1]
    name === :w && return cofactors[2]
    name === :cofactors && return cofactors
    return getfield(r, name)
end

Base.propertynames(::GCDResult, private::Bool = false) = (:degree, :u, :v, :w, :cofactors, :distance, :condition, :clear, :lower_bound)

# What a RootsResult keeps of its polynomial, and the radii once they are known.
mutable struct Source
    coefficients::Union{Vector{Float64},Vector{ComplexF64},String}
    basis::Int
    memory_limit::Int
    radii::Union{Vector{Float64},Nothing}
end

"""
    RootsResult

The factorization `p ≈ c * prod((x .- values) .^ multiplicities)`. The `values` are sorted by real and
then imaginary part, and are distinct unless exact roots round alike. `distance` is that of the
product from `p`, or 0 if `p` is exact, and
`condition` bounds any root's relative error per unit of distance, to first order. `clear` says
that the data supports these multiplicities and no others.

`radii` is proven: `p`, as given, has at least `multiplicities[i]` roots within `radii[i]` of
`values[i]`. It is computed on first use, and is infinite where nothing was proven.
"""
struct RootsResult
    values::Vector{ComplexF64}
    multiplicities::Vector{Int}
    distance::Float64
    condition::Float64
    clear::Bool
    source::Union{Source,Nothing}
end

RootsResult(values, multiplicities, distance, condition, clear = false) =
    RootsResult(values, multiplicities, distance, condition, clear, nothing)

@inline Base.getproperty(r::RootsResult, name::Symbol) = name === :radii ? radii(r)::Vector{Float64} : getfield(r, name)

Base.propertynames(::RootsResult, private::Bool = false) = (:values, :multiplicities, :distance, :condition, :clear, :radii)

"""
    PartialFractions{T}

`num/den` as `polynomial` plus the sum of `residues[i][j] / (x - poles[i])^j`, where `j` runs up
to `multiplicities[i]`. The polynomial of a proper ratio is `[0]`. `clear` is that of the poles.

If `inverse_powers` is set, as by `partial_fractions_z`, the fractions are
`residues[i][j] / (1 - poles[i]/z)^j`, and `polynomial` is in powers of `1/z`. `order` is that of its coefficients.

Call it on a number or an array for its complex values there.
"""
struct PartialFractions{T}
    poles::Vector{ComplexF64}
    multiplicities::Vector{Int}
    residues::Vector{Vector{ComplexF64}}
    polynomial::Any
    clear::Bool
    inverse_powers::Bool
    order::Symbol

    PartialFractions{T}(poles, multiplicities, residues, polynomial, clear = false, inverse_powers = false, order = :ascending) where {T} =
        new{T}(poles, multiplicities, residues, convert(polynomial_type(T), polynomial), clear, inverse_powers, order)
end

PartialFractions(poles, multiplicities, residues, polynomial, fields::Vararg{Any,N}) where {N} =
    PartialFractions{parameter(polynomial)}(poles, multiplicities, residues, polynomial, fields...)

@inline Base.getproperty(r::PartialFractions{T}, name::Symbol) where {T} =
    name === :polynomial ? getfield(r, name)::polynomial_type(T) : getfield(r, name)

"""
    Division{T}

The `quotient` whose product with the divisor is nearest to the dividend, and that `distance`.
"""
struct Division{T}
    quotient::Any
    distance::Float64

    Division{T}(quotient, distance) where {T} = new{T}(convert(polynomial_type(T), quotient), distance)
end

Division(quotient, distance) = Division{parameter(quotient)}(quotient, distance)

@inline Base.getproperty(r::Division{T}, name::Symbol) where {T} =
    name === :quotient ? getfield(r, name)::polynomial_type(T) : getfield(r, name)

"""
    CancelReport

What cancelling removed, as `full_output = Val(true)` returns it.

- `removed`: the poles that went, dust included, sorted as by `roots`, and each as often as it went.
  A state-space model's exactly hidden modes never appear, and so are not listed.
- `distance`: that of the common factor, once dust is gone. For a model that cancels by its roots, it is
  the widest gap between a pole and the zero that took it, relative to their size.
- `clear`: whether the data pins down each of those poles, and nothing was declined.
"""
struct CancelReport
    removed::Vector{ComplexF64}
    distance::Float64
    clear::Bool
end

const Result = Union{GCDResult,RootsResult,PartialFractions,Division,CancelReport}

# Results are shown and compared by what they say, and not by the data that they came from.
stated(r::Result) = Pair{Symbol,Any}[name => getfield(r, name) for name in fieldnames(typeof(r)) if name !== :source]

Base.:(==)(a::Result, b::Result) = stated(a) == stated(b)
Base.isequal(a::Result, b::Result) = isequal(stated(a), stated(b))
Base.hash(r::Result, h::UInt) = hash(stated(r), h)

Base.show(io::IO, r::Result) = print(io, nameof(typeof(r)), "(", listing(stated(r)), ")")

# One precompiled method serves all results and all streams.
@noinline listing(fields::Vector{Pair{Symbol,Any}}) = join(String["$name = $(brief(value)::String)" for (name, value) in fields], ", ")

brief(value) = repr(value; context = :limit => true)
