# Many problems in one call, on all cores.

"""
    UVGCD.gcd_batch(ps, qs; tol, norm = :envelope, basis = :power, degree, threads, progress, order, memory_limit)

Find the GCD of each pair `(ps[i], qs[i])` on all cores, with the same bits as `gcd`. `ps` and
`qs` are collections of polynomials, such as `eachcol(matrix)`.

Entry `i` of the result is a [`GCDResult`](@ref) or, for a bad pair, the exception that `gcd`
throws. `progress(done, total)` is called after every $PROBLEMS_PER_REPORT pairs and at the end; an
exception from it cancels the batch. A batch warns at most once.
"""
function gcd_batch(ps, qs; tol = nothing, norm = :envelope, basis = :power, degree = nothing, threads = nothing,
                   progress = nothing, order = :ascending, memory_limit = nothing)
    lists = as_list(ps, "ps"), as_list(qs, "qs")
    m, n = map(length, lists)
    m == n || refuse("ps has $m polynomials and qs has $n; each needs a partner")
    settings = Settings(; tol, norm, basis, degree, threads, order, memory_limit)
    return solve_gcds(Batch(lists, settings, progress), gather(lists, settings))
end

@noinline function solve_gcds(batch::Batch, groups::Vector{Group})
    results = Vector{Union{GCDResult,Exception}}(undef, batch.total)
    for group in groups
        group.kind.is_complex ? gcd_group!(ComplexF64, results, batch, group) : gcd_group!(Float64, results, batch, group)
    end
    warn(batch)
    return results
end

function gcd_group!(::Type{T}, results, batch::Batch, group::Group) where {T}
    each_part(batch, group) do part, options, verdicts
        (ps, p_counts), (qs, q_counts), n = section(group.packs[1], part), section(group.packs[2], part), length(part)
        us, vs, ws = Vector{T}(undef, sum(map(max, p_counts, q_counts))), Vector{T}(undef, sum(p_counts)), Vector{T}(undef, sum(q_counts))
        counts, distances, conditions, statuses = zeros(Int, 3, n), zeros(n), zeros(n), zeros(Int32, n)
        ambiguity = call(:uvgcd_gcd_batch, options, nothing, n, ps, p_counts, qs, q_counts, options, us, vs, ws, counts,
                         distances, conditions, statuses)
        u_at = v_at = w_at = 0
        for k in 1:n
            i, form, verdict = group.members[part[k]]::Int, group.kind.form, verdicts[k]
            if statuses[k] == OK
                u, v, w = us[u_at.+(1:counts[1, k])], vs[v_at.+(1:counts[2, k])], ws[w_at.+(1:counts[3, k])]
                results[i] = gcd_entry(form, u, v, w, distances[k], conditions[k], verdict, group.kind.basis, batch.settings)
            else
                results[i] = failure_of(solve_gcd, batch, i)
            end
            u_at, v_at, w_at = u_at + max(p_counts[k], q_counts[k]), v_at + p_counts[k], w_at + q_counts[k]
        end
        return ambiguity
    end
end

function gcd_entry(form, u, v, w, distance, condition, verdict, basis, settings)
    u, v, w = map(f -> restore(form, f, basis, settings), (u, v, w))
    return GCDResult(u, [v, w], distance, condition, is_clear(verdict), verdict.lower_bound)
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
    sources::AbstractVector
    known_radii::Base.RefValue{Union{Vector{Float64},Nothing}}
end

RootsBatch(values, multiplicities, offsets, distances, conditions, clear, errors, sources = fill(nothing, length(clear))) =
    RootsBatch(values, multiplicities, offsets, distances, conditions, clear, errors, sources, Ref{Union{Vector{Float64},Nothing}}(nothing))

@inline Base.getproperty(batch::RootsBatch, name::Symbol) = name === :radii ? radii(batch)::Vector{Float64} : getfield(batch, name)

function radii(batch::RootsBatch)
    known = batch.known_radii
    known[] === nothing && (known[] = Float64[x for r in batch if r isa RootsResult for x in r.radii])
    return known[]
end

Base.propertynames(::RootsBatch, private::Bool = false) =
    (:values, :multiplicities, :offsets, :distances, :conditions, :clear, :errors, :radii)

Base.size(batch::RootsBatch) = size(batch.clear)

function Base.getindex(batch::RootsBatch, i::Int)
    checkbounds(batch, i)
    haskey(batch.errors, i) && return batch.errors[i]
    own = batch.offsets[i]:batch.offsets[i+1]-1
    return RootsResult(batch.values[own], batch.multiplicities[own], batch.distances[i], batch.conditions[i], batch.clear[i],
                       batch.sources[i]::Union{Source,Nothing})
end

"""
    UVGCD.roots_batch(ps; tol, norm = :envelope, basis = :power, interval, threads, progress, order, memory_limit)

Find the roots of each polynomial on all cores, with the same bits as `roots`, and return a
[`RootsBatch`](@ref). `ps`, `threads` and `progress` are as for `gcd_batch`.
"""
function roots_batch(ps; tol = nothing, norm = :envelope, basis = :power, interval = nothing, threads = nothing,
                     progress = nothing, order = :ascending, memory_limit = nothing)
    lists, settings = (as_list(ps, "ps"),), Settings(; tol, norm, basis, interval, threads, order, memory_limit)
    return solve_all_roots(Batch(lists, settings, progress), gather(lists, settings))
end

@noinline function solve_all_roots(batch::Batch, groups::Vector{Group})
    found = RootsBatch[roots_group(batch, group) for group in groups]
    warn(batch)
    return length(groups) == 1 ? found[1] : interleave(found, groups, batch.total)
end

# The library writes into the result's own arrays.
function roots_group(batch::Batch, group::Group)
    pack, n = group.packs[1], length(group.members)::Int
    most = sum(k -> max(pack.starts[k+1] - pack.starts[k] - 1, 0), 1:n)
    found = RootsBatch(Vector{ComplexF64}(undef, most), Vector{Int}(undef, most), Vector{Int}(undef, n + 1), Vector{Float64}(undef, n),
                       Vector{Float64}(undef, n), Vector{Bool}(undef, n), Dict{Int,Exception}(), Sources(group, batch.settings.memory_limit))
    found.offsets[1] = 1
    counts, statuses = Int[], Int32[]
    each_part(batch, group) do part, options, verdicts
        (ps, p_counts), free = section(pack, part), found.offsets[first(part)]:most
        ambiguity = call(:uvgcd_roots_batch, options, nothing, length(part), ps, p_counts, options, view(found.values, free),
                         view(found.multiplicities, free), resize!(counts, length(part)), view(found.distances, part),
                         view(found.conditions, part), resize!(statuses, length(part)))
        close_gaps!(found, part, p_counts, counts)
        for (k, status, verdict) in zip(part, statuses, verdicts)
            found.clear[k] = is_clear(verdict)
            status == OK && continue
            found.errors[k] = failure_of(solve_roots, batch, group.members[k]::Int)
            found.distances[k], found.conditions[k], found.clear[k] = NaN, NaN, false
        end
        return ambiguity
    end
    resize!(found.values, found.offsets[end] - 1)
    resize!(found.multiplicities, found.offsets[end] - 1)
    return found
end

# The library leaves each polynomial as much room as its degree, and multiple roots take less.
function close_gaps!(found::RootsBatch, part::UnitRange{Int}, p_counts::Vector{Int}, root_counts::Vector{Int})
    from = to = found.offsets[first(part)]
    for (k, p_count, root_count) in zip(part, p_counts, root_counts)
        for j in 0:(from == to ? -1 : root_count - 1)
            found.values[to+j], found.multiplicities[to+j] = found.values[from+j], found.multiplicities[from+j]
        end
        from, to = from + max(p_count - 1, 0), to + root_count
        found.offsets[k+1] = to
    end
end

# Joins the groups' results in the order of the problems.
function interleave(found::Vector{RootsBatch}, groups::Vector{Group}, total::Int)
    places = Vector{Tuple{Int,Int}}(undef, total)
    for (g, group) in enumerate(groups), (k, i) in enumerate(group.members::Vector{Int})
        places[i] = g, k
    end
    whole = RootsBatch(ComplexF64[], Int[], [1], Float64[], Float64[], Bool[], Dict{Int,Exception}(), Source[])
    for (i, (g, k)) in enumerate(places)
        own = found[g]
        append!(whole.values, view(own.values, own.offsets[k]:own.offsets[k+1]-1))
        append!(whole.multiplicities, view(own.multiplicities, own.offsets[k]:own.offsets[k+1]-1))
        push!(whole.offsets, length(whole.values) + 1)
        push!(whole.distances, own.distances[k])
        push!(whole.conditions, own.conditions[k])
        push!(whole.clear, own.clear[k])
        push!(whole.sources::Vector{Source}, (own.sources::Sources)[k])
        haskey(own.errors, k) && (whole.errors[i] = own.errors[k])
    end
    return whole
end

# What a group's radii need, made on demand.
struct Sources <: AbstractVector{Source}
    group::Group
    memory_limit::Int
end

Base.size(sources::Sources) = size(sources.group.members)

function Base.getindex(sources::Sources, k::Int)
    group = sources.group
    given = get(group.all_digits, k) do
        doubles = first(section(group.packs[1], k:k))
        group.kind.is_complex ? complex.(doubles[1:2:end], doubles[2:2:end]) : collect(doubles)
    end
    return Source(given, group.kind.basis, sources.memory_limit, nothing)
end
