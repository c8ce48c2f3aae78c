# Many problems in one call, on all cores.

# Progress is reported between calls of this many problems, never from inside one: a
# function that printed could switch tasks while Go is on the stack.
const PROBLEMS_PER_CALL = 1024

"""
    UVGCD.gcd_batch(ps, qs; tol, norm = :envelope, basis = :power, degree, threads, progress, memory_limit)

Find the GCD of each pair `(ps[i], qs[i])` on all cores, with the same bits as `gcd`. `ps` and
`qs` are collections of polynomials, such as `eachcol(matrix)`.

Entry `i` of the result is a [`GCDResult`](@ref) or, for a bad pair, the exception that `gcd`
throws. `progress(done, total)` is called after every $PROBLEMS_PER_CALL pairs and at the end; an
exception from it cancels the batch. A batch warns at most once.
"""
function gcd_batch(ps, qs; tol = nothing, norm = :envelope, basis = :power, degree = nothing, threads = nothing,
                   progress = nothing, memory_limit = nothing)
    lists = (ps = as_list(ps, "ps"), qs = as_list(qs, "qs"))
    total = length(lists.ps)
    length(lists.qs) == total || refuse("ps has $total polynomials and qs has $(length(lists.qs)); each needs a partner")
    results = Vector{Union{GCDResult,Exception}}(undef, total)
    failures = run_batch(lists, solve_gcd, :factor, progress; tol, norm, basis, degree, threads, memory_limit) do group, options
        gcd_group!(results, group, options)
    end
    for (i, failure) in failures
        results[i] = failure
    end
    return results
end

"""
    RootsBatch

The result of `roots_batch`. Entry `i` is a [`RootsResult`](@ref) or, for a bad polynomial, the
exception that `roots` throws. Entries are made on demand from these plain arrays:

- `values` and `multiplicities` hold all the roots end to end, and those of polynomial `i` lie in
  `offsets[i]:offsets[i + 1] - 1`. So does `radii`, which is computed on first use.
- `distances`, `conditions` and `clear` have an entry for each polynomial.
- `errors` maps the index of a bad polynomial to its exception. It has no roots, and `NaN` distances.
"""
struct RootsBatch <: AbstractVector{Union{RootsResult,Exception}}
    values::Vector{ComplexF64}
    multiplicities::Vector{Int}
    offsets::Vector{Int}
    distances::Vector{Float64}
    conditions::Vector{Float64}
    clear::Vector{Bool}
    errors::Dict{Int,Exception}
    sources::Vector{Union{Source,Nothing}}
end

RootsBatch(values, multiplicities, offsets, distances, conditions, clear, errors) =
    RootsBatch(values, multiplicities, offsets, distances, conditions, clear, errors, fill(nothing, length(clear)))

function Base.getproperty(batch::RootsBatch, name::Symbol)
    return name === :radii ? Float64[x for r in batch if r isa RootsResult for x in r.radii] : getfield(batch, name)
end

Base.propertynames(::RootsBatch, private::Bool = false) =
    (:values, :multiplicities, :offsets, :distances, :conditions, :clear, :errors, :radii)

Base.size(batch::RootsBatch) = size(batch.clear)

function Base.getindex(batch::RootsBatch, i::Int)
    checkbounds(batch, i)
    haskey(batch.errors, i) && return batch.errors[i]
    own = batch.offsets[i]:batch.offsets[i+1]-1
    return RootsResult(batch.values[own], batch.multiplicities[own], batch.distances[i], batch.conditions[i], batch.clear[i],
                       batch.sources[i])
end

"""
    UVGCD.roots_batch(ps; tol, norm = :envelope, basis = :power, interval, threads, progress, memory_limit)

Find the roots of each polynomial on all cores, with the same bits as `roots`, and return a
[`RootsBatch`](@ref). `ps`, `threads` and `progress` are as for `gcd_batch`.
"""
function roots_batch(ps; tol = nothing, norm = :envelope, basis = :power, interval = nothing, threads = nothing,
                     progress = nothing, memory_limit = nothing)
    lists = (ps = as_list(ps, "ps"),)
    total = length(lists.ps)
    found = (values = ComplexF64[], multiplicities = Int[], starts = ones(Int, total), counts = zeros(Int, total),
             distances = fill(NaN, total), conditions = fill(NaN, total), clear = fill(false, total))
    sources = Vector{Union{Source,Nothing}}(nothing, total)
    failures = run_batch(lists, solve_roots, :roots, progress; tol, norm, basis, interval, threads, memory_limit) do group, options
        for (i, reading) in zip(group.members, group.readings)
            sources[i] = Source(kept(reading), basis, memory_limit, nothing)
        end
        roots_group!(found, group, options)
    end
    order = Int[k for (start, count) in zip(found.starts, found.counts) for k in start:start+count-1]
    return RootsBatch(found.values[order], found.multiplicities[order], cumsum([1; found.counts]), found.distances,
                      found.conditions, found.clear, failures, sources)
end

function as_list(polys, name)
    applicable(iterate, polys) || refuse("$name is a $(typeof(polys)); it must be a collection of polynomials")
    list = vec(collect(polys))
    if any(p -> p isa Number, list)
        refuse("$name must be a collection of polynomials; for a matrix, pass eachcol($name) or eachrow($name)")
    end
    return list
end

# The problems of one call, which share their flags. Each list's polynomials lie end to end.
struct Group{N}
    flags::Int
    in_text::Bool
    members::Vector{Int}
    readings::Vector{Reading}
    numbers::NTuple{N,Vector{ComplexF64}}
    counts::NTuple{N,Vector{Csize_t}}
end

# What cannot be read goes in empty, so that its problem fails.
function readable(inputs; keywords...)
    try
        return read_polynomials(inputs, map(_ -> "", inputs); keywords...)
    catch failure
        failure isa ArgumentError || rethrow()
        return Reading(Any[ComplexF64[] for _ in inputs], [nothing for _ in inputs], 0, false, false)
    end
end

function gather(lists::NTuple{N,Vector}, part; keywords...) where {N}
    groups = Dict{Tuple{Int,Bool},Group{N}}()
    for i in part
        reading = readable(map(list -> list[i], lists); keywords...)
        group = get!(groups, (reading.flags, reading.in_text)) do
            Group(reading.flags, reading.in_text, Int[], Reading[], map(_ -> ComplexF64[], lists), map(_ -> Csize_t[], lists))
        end
        push!(group.members, i)
        push!(group.readings, reading)
        for j in 1:N
            append!(group.numbers[j], reading.polys[j])
            push!(group.counts[j], length(reading.polys[j]))
        end
    end
    return values(groups)
end

# Runs `solve_group(group, options)`, which returns statuses, over all the problems, and returns the
# failures by index. A failed problem goes to `solve_alone` for its message.
function run_batch(solve_group, lists::NamedTuple, solve_alone, subject, progress; keywords...)
    Options(0, nothing, 0; keywords...)
    total, failures = length(first(lists)), Dict{Int,Exception}()
    declined = Tuple{Int,CVerdict,Reading}[]
    for part in Iterators.partition(1:total, PROBLEMS_PER_CALL)
        for group in gather(Tuple(lists), part; keep = subject === :roots, keywords...)
            texts = group.in_text ? [text for reading in group.readings for text in reading.texts] : nothing
            options = Options(group.flags, texts, length(group.members); keywords...)
            statuses = solve_group(group, options)::Vector{Int32}
            for (i, reading, status, verdict) in zip(group.members, group.readings, statuses, options.verdicts)
                if status != OK
                    failures[i] = failure_of(solve_alone, lists, i; keywords...)
                elseif verdict.declined > 0
                    push!(declined, (i, verdict, reading))
                end
            end
        end
        progress === nothing || progress(last(part), total)
    end
    if !isempty(declined)
        i, verdict, reading = declined[argmin(first.(declined))]
        warn_ambiguous("$(length(declined)) of $total problems are ambiguous, the first being problem $i: " *
                       describe_declined(verdict, subject, reading.flags, reading.dropped))
    end
    return failures
end

function failure_of(solve_alone, lists, i; keywords...)
    try
        solve_alone(Problem([list[i] for list in lists], ["$name[$i]" for name in keys(lists)]; keywords...))
    catch failure
        failure isa InterruptException && rethrow()
        return failure
    end
    return ErrorException("problem $i failed in the batch, but not by itself")
end

function gcd_group!(results, group, options)
    n, (ps, qs), (p_counts, q_counts) = length(group.members), group.numbers, group.counts
    room = max.(p_counts, q_counts), p_counts, q_counts
    us, vs, ws = buffer.(sum.(room))
    counts, distances, conditions, statuses = zeros(Csize_t, 3, n), zeros(n), zeros(n), zeros(Int32, n)
    call(:uvgcd_gcd_batch, ["ps", "qs"]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Numbers, Counts, Numbers, Counts, Ptr{COptions}, Numbers, Numbers, Numbers,
                         Counts, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Int32}),
              solver, n, ps, p_counts, qs, q_counts, options, us, vs, ws, counts, distances, conditions, statuses)
    end
    ends = cumsum.(room)
    for (k, (i, verdict)) in enumerate(zip(group.members, options.verdicts))
        statuses[k] == OK || continue
        u, v, w = (extract(number_type(group.flags), view(numbers, ends[j][k]-room[j][k]+1:ends[j][k]), counts[j, k])
                   for (j, numbers) in enumerate((us, vs, ws)))
        results[i] = GCDResult(u, [v, w], distances[k], conditions[k], is_clear(verdict), verdict.lower_bound)
    end
    return statuses
end

function roots_group!(found, group, options)
    n, (ps,), (p_counts,) = length(group.members), group.numbers, group.counts
    room = max.(Int.(p_counts) .- 1, 0)
    values, multiplicities = buffer(sum(room)), zeros(Csize_t, sum(room))
    counts, distances, conditions, statuses = zeros(Csize_t, n), zeros(n), zeros(n), zeros(Int32, n)
    call(:uvgcd_roots_batch, ["ps"]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Numbers, Counts, Ptr{COptions}, Numbers, Counts, Counts, Ptr{Cdouble}, Ptr{Cdouble},
                         Ptr{Int32}),
              solver, n, ps, p_counts, options, values, multiplicities, counts, distances, conditions, statuses)
    end
    solved = statuses .== OK
    members = group.members[solved]
    found.starts[group.members] = length(found.values) + 1 .+ cumsum(room) .- room
    found.counts[members], found.clear[members] = counts[solved], is_clear.(options.verdicts[solved])
    found.distances[members], found.conditions[members] = distances[solved], conditions[solved]
    append!(found.values, values)
    append!(found.multiplicities, multiplicities)
    return statuses
end
