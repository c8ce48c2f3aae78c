# Progress is reported between calls of this many pairs, never from inside one: a
# function that printed could switch tasks while Go is on the stack.
const PAIRS_PER_CALL = 1024

"""
    UVGCD.gcd_batch(ps, qs; tol = 1e-12, norm = :envelope, threads, progress, memory_limit)

Find the GCD of each pair `(ps[i], qs[i])` on all cores, with the same bits as `gcd`. `ps` and
`qs` are collections of polynomials, such as `eachcol(matrix)`.

Entry `i` of the result is a [`GCDResult`](@ref) or, for a bad pair, the exception that `gcd`
throws. `progress(done, total)` is called after every $PAIRS_PER_CALL pairs and at the end; an
exception from it cancels the batch.
"""
function gcd_batch(ps, qs; tol = DEFAULT_TOL, norm = :envelope, threads = nothing, progress = nothing, memory_limit = nothing)
    pairs = collect(ps), collect(qs)
    for (polys, name) in zip(pairs, ("ps", "qs"))
        if any(p -> p isa Number, polys)
            refuse("$name must be a collection of polynomials; for a matrix, pass eachcol($name) or eachrow($name)")
        end
    end
    total = length(pairs[1])
    length(pairs[2]) == total || refuse("ps has $total polynomials and qs has $(length(pairs[2])); each needs a partner")
    options(false; tol, norm, threads, memory_limit)
    results = Vector{Union{GCDResult,Exception}}(undef, total)
    for part in Iterators.partition(1:total, PAIRS_PER_CALL)
        groups = Dict{DataType,Vector{Tuple{Int,Problem}}}()
        for i in part
            try
                problem = Problem((pairs[1][i], pairs[2][i]), ["ps[$i]", "qs[$i]"]; tol, norm, threads, memory_limit)
                push!(get!(groups, typeof(problem), []), (i, problem))
            catch failure
                failure isa ArgumentError || rethrow()
                results[i] = failure
            end
        end
        for group in values(groups)
            results[first.(group)] = solve_together(last.(group))
        end
        progress === nothing || progress(last(part), total)
    end
    return results
end

function solve_together(problems)
    n = length(problems)
    ps, qs = (push!(ComplexF64[c for problem in problems for c in problem.polys[side]], 0) for side in 1:2) # never empty
    p_counts, q_counts = ([problem.counts[side] for problem in problems] for side in 1:2)
    room = max.(p_counts, q_counts), p_counts, q_counts
    us, vs, ws = buffer.(sum.(room))
    counts, distances, conditions, statuses = zeros(Csize_t, 3, n), zeros(n), zeros(n), zeros(Int32, n)
    call(:uvgcd_gcd_batch, problems[1]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Numbers, Counts, Numbers, Counts, Ref{COptions}, Numbers, Numbers, Numbers,
                         Counts, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Int32}),
              solver, n, ps, p_counts, qs, q_counts, problems[1].options, us, vs, ws, counts, distances, conditions, statuses)
    end
    ends = cumsum.(room)
    return map(enumerate(problems)) do (i, problem)
        statuses[i] == OK || return failure_of(problem)
        u, v, w = (extract(problem, view(numbers, ends[j][i]-room[j][i]+1:ends[j][i]), counts[j, i])
                   for (j, numbers) in enumerate((us, vs, ws)))
        GCDResult(u, [v, w], distances[i], conditions[i])
    end
end

# Solves a failed pair again by itself, for its message.
function failure_of(problem)
    try
        call(:uvgcd_gcd_many, problem) do f, solver
            ccall(f, Int32, (Handle, Csize_t, Ptr{Numbers}, Counts, Ref{COptions}, Numbers, Ptr{Numbers}, Counts, Ptr{CInfo}),
                  solver, 2, problem.pointers, problem.counts, problem.options, C_NULL, C_NULL, C_NULL, C_NULL)
        end
    catch failure
        failure isa InterruptException && rethrow()
        return failure
    end
end
