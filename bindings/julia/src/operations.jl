# The GCD, and the algebra that rests on it.

"""
    UVGCD.gcd(p, q, more...; tol, norm = :envelope, basis = :power, degree, weights, memory_limit)

Find the common factor of highest degree that the polynomials have within a tolerance, and return
a [`GCDResult`](@ref). Real data gives real factors; a complex element type allows complex ones.

- `tol`: the greatest distance at which a factor counts as common. For data with `d` correct
  digits, use about `10.0^(1 - d)`. `:auto` finds the level of the noise. With none, the answer is
  the highest clear degree within 1e-12, or 1e-6 if all the data is in single precision, and a
  warning tells of a higher one that was declined. But with no `tol`, `degree`, `weights` or `basis`,
  integers, rationals and floats that are whole numbers below 2^53 are exact: they get the exact
  answer, rounded at the end. `:exact` says the same of any doubles.
- `norm`: `:envelope` for rounded or printed coefficients, `:relative` for additive noise, or `:absolute`.
- `basis`: that of inputs and outputs: `:power`, `:chebyshev` on [-1, 1] or `:bernstein` on [0, 1].
  In the last two, `:envelope` means `:relative`.
- `degree`: return the nearest common factor of this degree, whatever its distance.
- `weights`: for each polynomial, `nothing` to keep the norm, or what to multiply the changes by:
  one number, or one for each coefficient. `Inf` pins a coefficient.
- `memory_limit`: the most bytes of workspace; 2 GiB by default.

Bad input throws an `ArgumentError` that names the argument and the index.

    julia> UVGCD.gcd([2, 3, 1], [3, 4, 1]).u == [1, 1]
    true
"""
function gcd(p, q, more...; tol = nothing, norm = :envelope, basis = :power, degree = nothing, weights = nothing,
             memory_limit = nothing)
    return solve_gcd(Problem((p, q, more...); tol, norm, basis, degree, weights, memory_limit))
end

function solve_gcd(problem::Problem)
    u, cofactors, counts = buffer(maximum(problem.counts)), buffer.(problem.counts), similar(problem.counts)
    info = Ref(CInfo(sizeof(CInfo), 0, 0, 0, 0, 0, NO_VERDICT))
    GC.@preserve cofactors call(:uvgcd_gcd_many, problem) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Ptr{Numbers}, Counts, Ptr{COptions}, Numbers, Ptr{Numbers}, Counts, Ref{CInfo}),
              solver, length(counts), problem.pointers, problem.counts, problem.options, u, pointer.(cofactors), counts, info)
    end
    verdict = judge(problem, :factor)
    return GCDResult(extract(problem, u, info[].degree + 1), [extract(problem, v, n) for (v, n) in zip(cofactors, counts)],
                     info[].distance, info[].condition, is_clear(verdict), verdict.lower_bound)
end

# Calls one of the two functions that take many polynomials and fill one array.
function fill_from_many!(output, name, problem)
    count = Ref{Csize_t}(0)
    call(name, problem) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Ptr{Numbers}, Counts, Ptr{COptions}, Ptr{Cvoid}, Counts),
              solver, length(problem.counts), problem.pointers, problem.counts, problem.options, output, count)
    end
    return resize!(output, count[])
end

"""
    UVGCD.distances(p, q, more...; norm = :envelope, basis = :power, weights, memory_limit)

Return a vector whose entry `k + 1` is the distance to a common factor of degree `k` or more. It
never decreases, and so shows which tolerance gives which degree. The keywords are those of `gcd`.
"""
function distances(p, q, more...; norm = :envelope, basis = :power, weights = nothing, memory_limit = nothing)
    problem = Problem((p, q, more...); norm, basis, weights, memory_limit)
    return fill_from_many!(zeros(maximum(problem.counts)), :uvgcd_distances, problem)
end

"""
    UVGCD.lcm(p, q, more...; tol, norm = :envelope, basis = :power, memory_limit)

Return the monic least common multiple, or `[0]` if a polynomial is zero. The keywords are those of `gcd`.
"""
function lcm(p, q, more...; tol = nothing, norm = :envelope, basis = :power, memory_limit = nothing)
    problem = Problem((p, q, more...); tol, norm, basis, memory_limit)
    multiple = fill_from_many!(buffer(sum(problem.counts)), :uvgcd_lcm, problem)
    judge(problem, :factor)
    return extract(problem, multiple, length(multiple))
end

"""
    UVGCD.cancel(num, den; tol, norm = :envelope, basis = :power, degree, weights, time, memory_limit) -> (num, den)

Return the ratio in lowest terms, with a monic denominator. A zero numerator gives 0/1. `degree`
cancels exactly so many roots. With no `tol` and no `weights`, this also removes dust: the highest
coefficients of `num`, or the lowest of both, that are rounding errors where zeros belong. It then
reaches to 1e-10, but declines a factor that would change the frequency response. `time` says where
that lies: `:continuous`, `:sampled`, or by default `:unknown`, for both axes.
"""
function cancel(num, den; tol = nothing, norm = :envelope, basis = :power, degree = nothing, weights = nothing,
                time = :unknown, memory_limit = nothing)
    problem = Problem((num, den), ["num", "den"]; tol, norm, basis, degree, weights, time, memory_limit)
    (a, b), (m, n) = problem.pointers, problem.counts
    top, bottom, top_count, bottom_count = buffer(m), buffer(n), Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_cancel, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ptr{COptions}, Numbers, Counts, Numbers, Counts),
              solver, a, m, b, n, problem.options, top, top_count, bottom, bottom_count)
    end
    judge(problem, :factor)
    return extract(problem, top, top_count[]), extract(problem, bottom, bottom_count[])
end

"""
    UVGCD.divide(p, u; norm = :envelope, memory_limit)

Find the quotient whose product with `u` is nearest to `p`, as a [`Division`](@ref). This is least
squares, and stable where long division is not.
"""
function divide(p, u; norm = :envelope, memory_limit = nothing)
    problem = Problem((p, u), ["p", "u"]; norm, memory_limit)
    (a, b), (m, n) = problem.pointers, problem.counts
    quotient, count, distance = buffer(m), Ref{Csize_t}(0), Ref(0.0)
    call(:uvgcd_divide, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ptr{COptions}, Numbers, Counts, Ptr{Cdouble}),
              solver, a, m, b, n, problem.options, quotient, count, distance)
    end
    return Division(extract(problem, quotient, count[]), distance[])
end

"""
    UVGCD.deconvolve(signal, divisor; memory_limit) -> (quotient, remainder)

Find the samples whose convolution with `divisor` is nearest to `signal` by least squares, and what is
left of `signal`. Zeros at either end are samples, and stay.
"""
function deconvolve(signal, divisor; memory_limit = nothing)
    problem = Problem((signal, divisor), ["signal", "divisor"]; memory_limit)
    (a, b), (m, n) = problem.pointers, problem.counts
    quotient, remainder = buffer(m), buffer(m)
    call(:uvgcd_deconvolve, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Ptr{COptions}, Numbers, Numbers),
              solver, a, m, b, n, problem.options, quotient, remainder)
    end
    return extract(problem, quotient, max(Int(m) - Int(n) + 1, 0)), extract(problem, remainder, m)
end

"""
    UVGCD.bezout(p, q, c = nothing; tol, norm = :envelope, memory_limit) -> (x, y)

Solve `p*x + q*y = c` with `deg y < deg p - deg u`, where `u` is the `gcd` of `p` and `q`. `c` is `u`
by default. If `u` does not divide `c`, an `ArgumentError` says so.
"""
function bezout(p, q, c = nothing; tol = nothing, norm = :envelope, memory_limit = nothing)
    problem = Problem(c === nothing ? (p, q) : (p, q, c), ["p", "q", "c"]; tol, norm, memory_limit)
    pointers, counts = [problem.pointers; Numbers(C_NULL)], [problem.counts; 0]
    x, y, x_count, y_count = buffer(maximum(counts)), buffer(maximum(counts)), Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_bezout, problem) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Numbers, Csize_t, Ptr{COptions}, Numbers, Counts, Numbers, Counts),
              solver, pointers[1], counts[1], pointers[2], counts[2], pointers[3], counts[3], problem.options, x, x_count, y, y_count)
    end
    judge(problem, :factor)
    return extract(problem, x, x_count[]), extract(problem, y, y_count[])
end
