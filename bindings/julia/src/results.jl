"""
    GCDResult{T}

A common factor `u`, with each polynomial ≈ `u` times its entry of `cofactors`. Those of the
first two are also `v` and `w`, and `degree` is that of `u`. `u` is monic, or led by a power of
two where monic would overflow.

`distance` is that of these very numbers' products from the data, and a local minimum.
`condition` estimates a first-order bound on the factors' relative error per unit of distance.
"""
struct GCDResult{T}
    u::Vector{T}
    cofactors::Vector{Vector{T}}
    distance::Float64
    condition::Float64
end

function Base.getproperty(r::GCDResult, name::Symbol)
    name === :degree && return length(getfield(r, :u)) - 1
    name === :v && return getfield(r, :cofactors)[1]
    name === :w && return getfield(r, :cofactors)[2]
    return getfield(r, name)
end

Base.propertynames(::GCDResult, private::Bool = false) = (:degree, :u, :v, :w, :cofactors, :distance, :condition)

"""
    RootsResult

The factorization `p ≈ c * prod((x .- values) .^ multiplicities)`. The `values` are distinct and
sorted by real and then imaginary part. `distance` is that of the product from `p`, and
`condition` bounds any root's relative error per unit of distance, to first order.
"""
struct RootsResult
    values::Vector{ComplexF64}
    multiplicities::Vector{Int}
    distance::Float64
    condition::Float64
end

"""
    PartialFractions{T}

`num/den` as `polynomial` plus the sum of `residues[i][j] / (x - poles[i])^j`, where `j` runs up
to `multiplicities[i]`. The polynomial of a proper ratio is `[0]`.
"""
struct PartialFractions{T}
    poles::Vector{ComplexF64}
    multiplicities::Vector{Int}
    residues::Vector{Vector{ComplexF64}}
    polynomial::Vector{T}
end

function Base.show(io::IO, r::Union{GCDResult,RootsResult,PartialFractions})
    fields = (string(name, " = ", repr(getfield(r, name); context = :limit => true)) for name in fieldnames(typeof(r)))
    print(io, nameof(typeof(r)), "(", join(fields, ", "), ")")
end
