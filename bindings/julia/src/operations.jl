const Handle, Numbers, Counts = Ptr{Cvoid}, Ptr{ComplexF64}, Ptr{Csize_t}

"""
    UVGCD.gcd(p, q, more...; tol = 1e-12, norm = :envelope, degree, weights, memory_limit)

Find the common factor of highest degree that the polynomials have within a tolerance, and return
a [`GCDResult`](@ref). Real data gives real factors; a complex element type allows complex ones.

- `tol`: the greatest distance at which a factor counts as common. For data with `d` correct
  digits, use about `10.0^(1 - d)`. `:auto` picks the degree below the widest gap in `distances`.
- `norm`: `:envelope` for rounded or printed coefficients, `:relative` for additive noise, or `:absolute`.
- `degree`: return the nearest common factor of this degree, whatever its distance.
- `weights`: for each polynomial, `nothing` to keep the norm, or what to multiply the changes by:
  one number, or one for each coefficient. `Inf` pins a coefficient.
- `memory_limit`: the most bytes of workspace; 2 GiB by default.

Bad input throws an `ArgumentError` that names the argument and the index.

    julia> UVGCD.gcd([2, 3, 1], [3, 4, 1]).u == [1, 1]
    true
"""
function gcd(p, q, more...; tol = DEFAULT_TOL, norm = :envelope, degree = nothing, weights = nothing, memory_limit = nothing)
    problem = Problem((p, q, more...); tol, norm, degree, weights, memory_limit)
    u, cofactors, counts = buffer(maximum(problem.counts)), buffer.(problem.counts), similar(problem.counts)
    info = Ref(CInfo(sizeof(CInfo), 0, 0, 0, 0, 0))
    GC.@preserve cofactors call(:uvgcd_gcd_many, problem) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Ptr{Numbers}, Counts, Ref{COptions}, Numbers, Ptr{Numbers}, Counts, Ref{CInfo}),
              solver, length(counts), problem.pointers, problem.counts, problem.options, u, pointer.(cofactors), counts, info)
    end
    return GCDResult(extract(problem, u, info[].degree + 1), [extract(problem, v, n) for (v, n) in zip(cofactors, counts)],
                     info[].distance, info[].condition)
end

# Calls one of the two functions that take many polynomials and fill one array.
function fill_from_many!(output, name, problem)
    count = Ref{Csize_t}(0)
    call(name, problem) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Ptr{Numbers}, Counts, Ref{COptions}, Ptr{Cvoid}, Counts),
              solver, length(problem.counts), problem.pointers, problem.counts, problem.options, output, count)
    end
    return resize!(output, count[])
end

"""
    UVGCD.distances(p, q, more...; norm = :envelope, weights, memory_limit)

Return a vector whose entry `k + 1` is the distance to a common factor of degree `k` or more. It
never decreases, and so shows which tolerance gives which degree. The keywords are those of `gcd`.
"""
function distances(p, q, more...; norm = :envelope, weights = nothing, memory_limit = nothing)
    problem = Problem((p, q, more...); norm, weights, memory_limit)
    return fill_from_many!(zeros(maximum(problem.counts)), :uvgcd_distances, problem)
end

"""
    UVGCD.lcm(p, q, more...; tol = 1e-12, norm = :envelope, memory_limit)

Return the monic least common multiple, or `[0]` if a polynomial is zero.
"""
function lcm(p, q, more...; tol = DEFAULT_TOL, norm = :envelope, memory_limit = nothing)
    problem = Problem((p, q, more...); tol, norm, memory_limit)
    multiple = fill_from_many!(buffer(sum(problem.counts)), :uvgcd_lcm, problem)
    return extract(problem, multiple, length(multiple))
end

"""
    UVGCD.cancel(num, den; tol = 1e-12, norm = :envelope, weights, memory_limit) -> (num, den)

Return the ratio in lowest terms, with a monic denominator. A zero numerator gives 0/1.
"""
function cancel(num, den; tol = DEFAULT_TOL, norm = :envelope, weights = nothing, memory_limit = nothing)
    problem = Problem((num, den), ["num", "den"]; tol, norm, weights, memory_limit)
    (a, b), (m, n) = problem.pointers, problem.counts
    top, bottom, top_count, bottom_count = buffer(m), buffer(n), Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_cancel, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ref{COptions}, Numbers, Counts, Numbers, Counts),
              solver, a, m, b, n, problem.options, top, top_count, bottom, bottom_count)
    end
    return extract(problem, top, top_count[]), extract(problem, bottom, bottom_count[])
end

"""
    UVGCD.roots(p; tol = 1e-12, norm = :envelope, memory_limit)

Find the distinct roots and their multiplicities, as a [`RootsResult`](@ref): the most multiple
structure found that fits `p` within the tolerance, or else simple roots. Those of real data are
exactly real or in exactly conjugate pairs.
"""
function roots(p; tol = DEFAULT_TOL, norm = :envelope, memory_limit = nothing)
    problem = Problem((p,), ["p"]; tol, norm, memory_limit)
    n = problem.counts[1]
    values, multiplicities, count, distance, condition = buffer(n), zeros(Csize_t, n), Ref{Csize_t}(0), Ref(0.0), Ref(0.0)
    call(:uvgcd_roots, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Ref{COptions}, Numbers, Counts, Counts, Ptr{Cdouble}, Ptr{Cdouble}),
              solver, problem.pointers[1], n, problem.options, values, multiplicities, count, distance, condition)
    end
    return RootsResult(values[1:count[]], multiplicities[1:count[]], distance[], condition[])
end

"""
    UVGCD.partial_fractions(num, den; tol = 1e-12, norm = :envelope, memory_limit)

Expand `num/den` as [`PartialFractions`](@ref) over the `roots` of `den`. A factor that `num`
shares stays a pole, with a residue near 0; to remove it, `cancel` first.
"""
function partial_fractions(num, den; tol = DEFAULT_TOL, norm = :envelope, memory_limit = nothing)
    problem = Problem((num, den), ["num", "den"]; tol, norm, memory_limit)
    (a, b), (m, n) = problem.pointers, problem.counts
    poles, found, residues, polynomial = buffer(n), zeros(Csize_t, n), buffer(n), buffer(m)
    pole_count, polynomial_count = Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_partial_fractions, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ref{COptions}, Numbers, Counts, Counts, Numbers, Numbers, Counts),
              solver, a, m, b, n, problem.options, poles, found, pole_count, residues, polynomial, polynomial_count)
    end
    multiplicities = Int.(found[1:pole_count[]])
    rows = Vector{ComplexF64}[residues[last-count+1:last] for (last, count) in zip(cumsum(multiplicities), multiplicities)]
    return PartialFractions(poles[1:pole_count[]], multiplicities, rows, extract(problem, polynomial, polynomial_count[]))
end
