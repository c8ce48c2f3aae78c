# The GCD, and the algebra that rests on it.

"""
    UVGCD.gcd(p, q, more...; tol, norm = :envelope, basis = :power, degree, weights, order, memory_limit)

Find the common factor of highest degree that the polynomials have within a tolerance, and return
a [`GCDResult`](@ref). Real data gives real factors; a complex element type allows complex ones.

- `tol`: the greatest distance at which a factor counts as common. For data with `d` correct
  digits, use about `10.0^(1 - d)`. `:auto` finds the level of the noise. With none, the answer is
  the highest clear degree within 1e-12, or 1e-6 if the data is in single precision, and a
  warning tells of a higher one that was declined. But with no `tol`, `degree`, `weights` or `basis`,
  integers, rationals and floats that are whole numbers below 2^53 are exact: they get the exact
  answer, rounded at the end. `:exact` says the same of any doubles.
- `norm`: `:envelope` for rounded or printed coefficients, `:relative` for additive noise, or `:absolute`.
- `basis`: that of inputs and outputs: `:power`, `:chebyshev` on [-1, 1] or `:bernstein` on [0, 1].
  In the last two, `:envelope` means `:relative`.
- `degree`: return the nearest common factor of this degree, whatever its distance.
- `weights`: for each polynomial, `nothing` to keep the norm, or what to multiply the changes by:
  one number, or one for each coefficient. `Inf` pins a coefficient.
- `order`: `:ascending` by default, or `:descending` for the highest power first, in inputs, weights and results.
- `memory_limit`: the most bytes of workspace; 2 GiB by default.

A `Polynomial` or a `ChebyshevT` of Polynomials.jl has its own basis and order, and the factors come back
as such. Bad input throws an `ArgumentError` that names the argument and the index.

    julia> UVGCD.gcd([2, 3, 1], [3, 4, 1]).u == [1, 1]
    true
"""
function gcd(p, q, more...; tol = nothing, norm = :envelope, basis = :power, degree = nothing, weights = nothing,
             order = :ascending, memory_limit = nothing)
    return solve_gcd(Problem((p, q, more...), ("p", "q"), Settings(; tol, norm, basis, degree, order, memory_limit), weights))
end

@noinline function solve_gcd(problem::Problem{T}) where {T}
    u, cofactors = Vector{T}(undef, longest(problem)), Vector{T}[similar(input.numbers) for input in problem.inputs]
    lengths, info = Vector{Int}(undef, length(cofactors)), Ref(CInfo(sizeof(CInfo), 0, 0, 0, 0, 0, CLEAR))
    GC.@preserve cofactors warn(call(:uvgcd_gcd_many, problem, many(problem)..., u, Ptr{T}[pointer(v) for v in cofactors], lengths, info))
    found = info[]
    u = result(problem, u, Int(found.degree) + 1)
    restored = problem.form isa Vectors ? cofactors : similar(cofactors, typeof(u))
    for i in eachindex(cofactors)
        restored[i] = result(problem, cofactors[i], lengths[i])
    end
    return GCDResult(u, restored, found.distance, found.condition, is_clear(found.verdict), found.verdict.lower_bound)
end

"""
    UVGCD.distances(p, q, more...; norm = :envelope, basis = :power, weights, order, memory_limit)

Return a vector whose entry `k + 1` is the distance to a common factor of degree `k` or more. It
never decreases, and so shows which tolerance gives which degree. The keywords are those of `gcd`.
"""
function distances(p, q, more...; norm = :envelope, basis = :power, weights = nothing, order = :ascending, memory_limit = nothing)
    return solve_distances(Problem((p, q, more...), ("p", "q"), Settings(; norm, basis, order, memory_limit), weights))
end

@noinline function solve_distances(problem::Problem)
    found, count = zeros(longest(problem)), Ref(0)
    call(:uvgcd_distances, problem, many(problem)..., found, count)
    return resize!(found, count[])
end

"""
    UVGCD.lcm(p, q, more...; tol, norm = :envelope, basis = :power, order, memory_limit)

Return the monic least common multiple, or `[0]` if a polynomial is zero. The keywords are those of `gcd`.
"""
function lcm(p, q, more...; tol = nothing, norm = :envelope, basis = :power, order = :ascending, memory_limit = nothing)
    return solve_lcm(Problem((p, q, more...), ("p", "q"), Settings(; tol, norm, basis, order, memory_limit)))
end

@noinline function solve_lcm(problem::Problem{T}) where {T}
    multiple, count = Vector{T}(undef, sum(counts(problem))), Ref(0)
    warn(call(:uvgcd_lcm, problem, many(problem)..., multiple, count))
    return result(problem, multiple, count[])
end

"""
    UVGCD.cancel(num, den; tol, norm = :envelope, basis = :power, degree, weights, time, full_output, order, memory_limit) -> (num, den)

Return the ratio in lowest terms, with a monic denominator. A zero numerator gives 0/1. `degree`
cancels exactly so many roots. With no `tol` and no `weights`, this also removes dust, and keeps the
frequency response: see "Cancelling" in docs/method.md. `time` says where that lies:
`:continuous`, `:sampled`, or by default `:unknown`, for both axes.

With `full_output = Val(true)` it returns `(num, den), report`, with a [`CancelReport`](@ref) of the poles
that went. A plain `true` does the same, but leaves the return type open.
"""
function cancel(num, den; tol = nothing, norm = :envelope, basis = :power, degree = nothing, weights = nothing,
                time = :unknown, full_output = Val(false), order = :ascending, memory_limit = nothing)
    problem = Problem((num, den), ("num", "den"), Settings(; tol, norm, basis, degree, time, order, memory_limit), weights)
    return deliver(solve_cancel(problem, is_wanted(full_output)), full_output)
end

# What an operation that cancels has found. Unless a report was asked for, it lists no poles.
struct Reduction{R}
    reduced::R
    report::CancelReport
    ambiguity::Ambiguity
end

function deliver(reduction::Reduction, full_output)
    warn(reduction.ambiguity)
    return is_wanted(full_output) ? (reduction.reduced, reduction.report) : reduction.reduced
end

# Runs `cancelling()`, which makes a call with the options on a ratio with at most so many poles.
# Returns its report and its Ambiguity.
function with_report(cancelling, options::Options, poles::Int, wanted::Bool)
    removed = Vector{ComplexF64}(undef, wanted ? poles : 0)
    report = Ref(CReport(sizeof(CReport), pointer(removed), 0, 0))
    wanted && (options.fields.report = pointer_from_objref(report))
    ambiguity = GC.@preserve removed report cancelling()
    return CancelReport(resize!(removed, report[].removed_count), report[].distance, is_clear(options)), ambiguity
end

@noinline function solve_cancel(problem::Problem, wanted::Bool)
    num, den, num_count, den_count = room(problem, 1), room(problem, 2), Ref(0), Ref(0)
    outcome = with_report(problem.options, length(den), wanted) do
        call(:uvgcd_cancel, problem, pair(problem)..., num, num_count, den, den_count)
    end
    return Reduction((result(problem, num, num_count[]), result(problem, den, den_count[])), outcome...)
end

"""
    UVGCD.divide(p, u; norm = :envelope, order, memory_limit)

Find the quotient whose product with `u` is nearest to `p`, as a [`Division`](@ref). This is least
squares, and stable where long division is not.
"""
function divide(p, u; norm = :envelope, order = :ascending, memory_limit = nothing)
    return solve_divide(Problem((p, u), ("p", "u"), Settings(; norm, order, memory_limit); in_powers = true))
end

@noinline function solve_divide(problem::Problem)
    quotient, count, distance = room(problem, 1), Ref(0), Ref(0.0)
    call(:uvgcd_divide, problem, pair(problem)..., quotient, count, distance)
    return Division(result(problem, quotient, count[]), distance[])
end

"""
    UVGCD.deconvolve(signal, divisor; order, memory_limit) -> (quotient, remainder)

Find the samples whose convolution with `divisor` is nearest to `signal` by least squares, and what is
left of `signal`. Zeros at either end are samples, and stay.
"""
function deconvolve(signal, divisor; order = :ascending, memory_limit = nothing)
    return solve_deconvolve(Problem((signal, divisor), ("signal", "divisor"), Settings(; order, memory_limit); in_powers = true))
end

@noinline function solve_deconvolve(problem::Problem)
    quotient, remainder, (m, n) = room(problem, 1), room(problem, 1), counts(problem)
    call(:uvgcd_deconvolve, problem, pair(problem)..., quotient, remainder)
    return result(problem, quotient, max(m - n + 1, 0)), result(problem, remainder, m)
end

"""
    UVGCD.bezout(p, q, c = nothing; tol, norm = :envelope, order, memory_limit) -> (x, y)

Solve `p*x + q*y = c` with `deg y < deg p - deg u`, where `u` is the `gcd` of `p` and `q`. `c` is `u`
by default. If `u` does not divide `c`, an `ArgumentError` says so.
"""
function bezout(p, q, c = nothing; tol = nothing, norm = :envelope, order = :ascending, memory_limit = nothing)
    settings = Settings(; tol, norm, order, memory_limit)
    return solve_bezout(Problem(c === nothing ? (p, q) : (p, q, c), ("p", "q", "c"), settings; in_powers = true))
end

@noinline function solve_bezout(problem::Problem{T}) where {T}
    p, m, q, n, options = pair(problem)
    c = problem.inputs[end].numbers
    right = length(problem.inputs) == 3 ? (pointer(c), length(c)) : (Ptr{T}(C_NULL), 0)
    x, y, x_count, y_count = similar(p, longest(problem)), similar(p, longest(problem)), Ref(0), Ref(0)
    warn(call(:uvgcd_bezout, problem, p, m, q, n, right..., options, x, x_count, y, y_count))
    return result(problem, x, x_count[]), result(problem, y, y_count[])
end
