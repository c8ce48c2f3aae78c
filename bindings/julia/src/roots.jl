# Roots, and the expansions over them.

"""
    UVGCD.roots(p; tol, norm = :envelope, basis = :power, interval, memory_limit)

Find the distinct roots and their multiplicities, as a [`RootsResult`](@ref): the most multiple
structure found that fits `p` within the tolerance, or else simple roots. Those of real data are
exactly real or in exactly conjugate pairs.

`interval = (a, b)` keeps only the real roots in [a, b]; either end may be infinite. The other
keywords are those of `gcd`.
"""
function roots(p; tol = nothing, norm = :envelope, basis = :power, interval = nothing, memory_limit = nothing)
    problem = Problem((p,), ["p"]; keep = true, tol, norm, basis, interval, memory_limit)
    return solve_roots(problem, Source(kept(problem.reading), basis, memory_limit, nothing))
end

kept(reading::Reading) = reading.texts[1] === nothing ? collect(reading.polys[1]) : reading.texts[1]

function solve_roots(problem::Problem, source = nothing)
    n = problem.counts[1]
    values, multiplicities, count, distance, condition = buffer(n), zeros(Csize_t, n), Ref{Csize_t}(0), Ref(0.0), Ref(0.0)
    call(:uvgcd_roots, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Ptr{COptions}, Numbers, Counts, Counts, Ptr{Cdouble}, Ptr{Cdouble}),
              solver, problem.pointers[1], n, problem.options, values, multiplicities, count, distance, condition)
    end
    return RootsResult(values[1:count[]], multiplicities[1:count[]], distance[], condition[], is_clear(judge(problem, :roots)), source)
end

function radii(r::RootsResult)
    source, found = r.source, fill(Inf, length(r.values))
    source === nothing && return found
    source.radii === nothing || return source.radii
    length(r.multiplicities) == length(found) || refuse("each value needs a multiplicity")
    p = source.coefficients
    numbers, n, texts = p isa String ? (C_NULL, count(==(','), p) + 1, [p]) : (p, length(p), nothing)
    options = Options(0, texts, 1; basis = source.basis, memory_limit = source.memory_limit)
    call(:uvgcd_radii, ["p"]) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Ptr{COptions}, Numbers, Ptr{Int}, Csize_t, Ptr{Cdouble}),
              solver, numbers, n, options, r.values, r.multiplicities, length(found), found)
    end
    return source.radii = found
end

"""
    UVGCD.partial_fractions(num, den; tol, norm = :envelope, memory_limit)

Expand `num/den` as [`PartialFractions`](@ref) over the `roots` of `den`. A factor that `num`
shares stays a pole, with a residue near 0; to remove it, `cancel` first.
"""
function partial_fractions(num, den; tol = nothing, norm = :envelope, memory_limit = nothing)
    return expand(Problem((num, den), ["num", "den"]; tol, norm, memory_limit), false)
end

"""
    UVGCD.partial_fractions_z(b, a; tol, norm = :envelope, memory_limit)

Expand the filter `b/a`, in which `b[i + 1]` and `a[i + 1]` multiply `z^-i`, as
[`PartialFractions`](@ref) over powers of `1 - pole/z`. This is the form of `residuez`.
"""
function partial_fractions_z(b, a; tol = nothing, norm = :envelope, memory_limit = nothing)
    return expand(Problem((b, a), ["b", "a"]; tol, norm, memory_limit), true)
end

function expand(problem::Problem, inverse_powers::Bool)
    (a, b), (m, n) = problem.pointers, problem.counts
    poles, found, residues, polynomial = buffer(n), zeros(Csize_t, n), buffer(n), buffer(m)
    pole_count, polynomial_count = Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(inverse_powers ? :uvgcd_partial_fractions_z : :uvgcd_partial_fractions, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ptr{COptions}, Numbers, Counts, Counts, Numbers, Numbers, Counts),
              solver, a, m, b, n, problem.options, poles, found, pole_count, residues, polynomial, polynomial_count)
    end
    return fractions(poles, found, pole_count[], residues, extract(problem, polynomial, polynomial_count[]),
                     is_clear(judge(problem, :roots)), inverse_powers)
end

# The first four arguments are as the library wrote them.
function fractions(poles, found, pole_count, residues, polynomial, clear = true, inverse_powers = false)
    multiplicities = Int.(found[1:pole_count])
    rows = Vector{ComplexF64}[residues[last-count+1:last] for (last, count) in zip(cumsum(multiplicities), multiplicities)]
    return PartialFractions(poles[1:pole_count], multiplicities, rows, polynomial, clear, inverse_powers)
end

(expansion::PartialFractions)(x::Number) = expansion([x])[1]

function (expansion::PartialFractions)(x::AbstractArray{<:Number})
    poles, multiplicities = expansion.poles, expansion.multiplicities
    if length(poles) != length(multiplicities) || length.(expansion.residues) != multiplicities
        refuse("each pole needs a multiplicity, and that many residues")
    end
    residues, polynomial = ComplexF64[r for row in expansion.residues for r in row], ComplexF64.(expansion.polynomial)
    points = copyto!(Array{ComplexF64}(undef, size(x)), x)
    values = similar(points)
    call(expansion.inverse_powers ? :uvgcd_evaluate_z : :uvgcd_evaluate, String[]) do f, solver
        ccall(f, Int32, (Handle, Numbers, Counts, Csize_t, Numbers, Numbers, Csize_t, Numbers, Csize_t, Numbers),
              solver, poles, Csize_t.(multiplicities), length(poles), residues, polynomial, length(polynomial), points,
              length(points), values)
    end
    return values
end
