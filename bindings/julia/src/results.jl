"""
    GCDResult{T}

A common factor `u`, with each polynomial ≈ `u` times its entry of `cofactors`. Those of the
first two are also `v` and `w`, and `degree` is that of `u`. `u` is monic, or led by a power of
two where monic would overflow.

`distance` is that of these very numbers' products from the data, and a local minimum. It is 0
if the data is exact.
`condition` estimates a first-order bound on the factors' relative error per unit of distance.

`clear` says that the data pins down each common root, and that no higher degree was passed over.
`lower_bound` is proven: no polynomials nearer than that have a common factor of higher degree.
It is 0 where nothing could be proven, and `Inf` at the highest degree.
"""
struct GCDResult{T}
    u::Vector{T}
    cofactors::Vector{Vector{T}}
    distance::Float64
    condition::Float64
    clear::Bool
    lower_bound::Float64
end

# A result that is made without a verdict claims nothing.
GCDResult(u, cofactors, distance, condition) = GCDResult(u, cofactors, distance, condition, false, 0.0)
GCDResult{T}(u, cofactors, distance, condition) where {T} = GCDResult{T}(u, cofactors, distance, condition, false, 0.0)

function Base.getproperty(r::GCDResult, name::Symbol)
    name === :degree && return length(getfield(r, :u)) - 1
    name === :v && return getfield(r, :cofactors)[1]
    name === :w && return getfield(r, :cofactors)[2]
    return getfield(r, name)
end

Base.propertynames(::GCDResult, private::Bool = false) = (:degree, :u, :v, :w, :cofactors, :distance, :condition, :clear, :lower_bound)

# What a RootsResult keeps of its polynomial, and the radii once they are known.
mutable struct Source
    coefficients::Union{Vector{ComplexF64},String}
    basis::Symbol
    memory_limit::Union{Int,Nothing}
    radii::Union{Vector{Float64},Nothing}
end

# So results still compare equal field by field, whether or not their radii are known yet.
Base.:(==)(a::Source, b::Source) = a.coefficients == b.coefficients && a.basis == b.basis
Base.isequal(a::Source, b::Source) = isequal(a.coefficients, b.coefficients) && a.basis == b.basis
Base.hash(source::Source, h::UInt) = hash(source.coefficients, hash(source.basis, h))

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

Base.getproperty(r::RootsResult, name::Symbol) = name === :radii ? radii(r) : getfield(r, name)

Base.propertynames(::RootsResult, private::Bool = false) = (:values, :multiplicities, :distance, :condition, :clear, :radii)

"""
    PartialFractions{T}

`num/den` as `polynomial` plus the sum of `residues[i][j] / (x - poles[i])^j`, where `j` runs up
to `multiplicities[i]`. The polynomial of a proper ratio is `[0]`. `clear` is that of the poles.

If `inverse_powers` is set, as by `partial_fractions_z`, the fractions are
`residues[i][j] / (1 - poles[i]/z)^j`, and `polynomial` is in powers of `1/z`.

Call it on a number or an array for its complex values there.
"""
struct PartialFractions{T}
    poles::Vector{ComplexF64}
    multiplicities::Vector{Int}
    residues::Vector{Vector{ComplexF64}}
    polynomial::Vector{T}
    clear::Bool
    inverse_powers::Bool
end

PartialFractions(poles, multiplicities, residues, polynomial) =
    PartialFractions(poles, multiplicities, residues, polynomial, false, false)
PartialFractions{T}(poles, multiplicities, residues, polynomial) where {T} =
    PartialFractions{T}(poles, multiplicities, residues, polynomial, false, false)

"""
    Division{T}

The `quotient` whose product with the divisor is nearest to the dividend, and that `distance`.
"""
struct Division{T}
    quotient::Vector{T}
    distance::Float64
end

function Base.show(io::IO, r::Union{GCDResult,RootsResult,PartialFractions,Division})
    fields = (string(name, " = ", repr(getfield(r, name); context = :limit => true)) for name in fieldnames(typeof(r))
              if name !== :source)
    print(io, nameof(typeof(r)), "(", join(fields, ", "), ")")
end
