# Sorts a batch's problems into groups that can share a call, and takes each group through the library in parts.

# Progress is reported between calls of this many problems, never from inside one: a
# function that printed could switch tasks while Go is on the stack.
const PROBLEMS_PER_REPORT = 1024

# With no progress to report, a call takes as many as the library solves at a time. More would only lengthen the buffers.
const PROBLEMS_PER_CALL = 32768

function as_list(polys, name::String)
    polys isa AbstractArray || applicable(iterate, polys) || refuse("$name is a $(typeof(polys)); it must be a collection of polynomials")
    list = polys isa AbstractVector && firstindex(polys) == 1 ? polys : vec(collect(polys))
    if typeintersect(eltype(list), Number) !== Union{} && any(p -> p isa Number, list)
        refuse("$name must be a collection of polynomials; for a matrix, pass eachcol($name) or eachrow($name)")
    end
    return list
end

# Ascending polynomials end to end. A coefficient is `width` doubles.
struct Pack
    doubles::Vector{Float64}
    width::Int
    starts::Vector{Int}    # the number of coefficients before each polynomial, and in all
end

function Pack(list, is_complex::Bool, descending::Bool)
    starts, width = Vector{Int}(undef, length(list) + 1), is_complex ? 2 : 1
    starts[1] = total = 0
    for (k, p) in enumerate(list)
        starts[k+1] = total += length(p)
    end
    doubles = Vector{Float64}(undef, width * total)
    for (k, p) in enumerate(list)
        at, step = descending ? (width * (starts[k+1] - 1), -width) : (width * starts[k], width)
        for c in p
            doubles[at+1] = real(c)
            is_complex && (doubles[at+2] = imag(c))
            at += step
        end
    end
    return Pack(doubles, width, starts)
end

# The doubles of some polynomials, and their counts.
section(pack::Pack, part::UnitRange{Int}) =
    view(pack.doubles, pack.width*pack.starts[first(part)]+1:pack.width*pack.starts[last(part)+1]),
    Int[pack.starts[k+1] - pack.starts[k] for k in part]

# What the problems of one call must share.
struct Kind
    is_complex::Bool
    has_text::Bool
    precisions::NTuple{2,Int32}    # of the first polynomial and the last
    basis::Int
    form::Union{Vectors,Objects}
end

struct Group
    kind::Kind
    members::Union{UnitRange{Int},Vector{Int}}    # the problems' places in the batch
    packs::Vector{Pack}    # the ps, and any qs
    texts::Vector{Union{String,Nothing}}    # problem by problem, if the kind has any
    all_digits::Dict{Int,String}    # for radii, by the place in the group
end

# Whether a list's type shows that its polynomials are alike, and need no reading but a copy.
function is_uniform(list)
    P = eltype(list)
    P <: Union{AbstractVector,Tuple} && isconcretetype(eltype(P)) && eltype(P) <: Union{Double,Single} || return false
    return !isempty(list) && all(p -> length(p) <= MAX_DEGREE + 1, list)
end

@noinline function gather(lists::Tuple, settings::Settings)
    all(map(is_uniform, lists)) || return Base.invokelatest(gather_each, lists, settings)::Vector{Group}
    polys = map(first, lists)
    kind = Kind(number_type(polys) <: Complex, false, (precision_of(polys[1], false), precision_of(polys[end], false)), settings.basis, Vectors())
    packs = Pack[map(list -> Pack(list, kind.is_complex, settings.descending), lists)...]
    return [Group(kind, 1:length(lists[1]), packs, Union{String,Nothing}[], Dict{Int,String}())]
end

# One problem of a batch, as a single call would read it.
struct Member
    place::Int
    inputs::Union{Vector{Input{Float64}},Vector{Input{ComplexF64}}}
    all_digits::Union{String,Nothing}
end

# What cannot be read goes in empty, so that its problem fails.
function read_member(polys::Tuple, place::Int, settings::Settings)
    try
        problem = Problem(polys, ("", ""), settings)
        inputs = problem.inputs
        kind = Kind(eltype(inputs[1].numbers) <: Complex, any(input -> input.text !== nothing, inputs),
                    (inputs[1].precision, inputs[end].precision), problem.options.fields.basis, problem.form)
        return kind, Member(place, inputs, length(polys) == 1 ? all_digits(polys[1], inputs[1], settings) : nothing)
    catch fault
        fault isa ArgumentError || rethrow()
        empty = Input{Float64}(Float64[], nothing, PRECISION_DOUBLE, "", ASCENDING)
        return Kind(false, false, (PRECISION_DOUBLE, PRECISION_DOUBLE), settings.basis, Vectors()), Member(place, fill(empty, length(polys)), nothing)
    end
end

function gather_each(lists::Tuple, settings::Settings)
    kinds, sorted = Kind[], Vector{Member}[]
    for i in 1:length(lists[1])
        kind, member = read_member(map(list -> list[i], lists), i, settings)::Tuple{Kind,Member}
        file!(kinds, sorted, kind, member)
    end
    return Group[Group(kinds[g], sorted[g]) for g in eachindex(kinds)]
end

@noinline function file!(kinds::Vector{Kind}, sorted::Vector{Vector{Member}}, kind::Kind, member::Member)
    g = findfirst(known -> known === kind, kinds)
    g === nothing || return push!(sorted[g], member)
    push!(kinds, kind)
    return push!(sorted, [member])[end]
end

@noinline function Group(kind::Kind, members::Vector{Member})
    pack(::Type{T}, j) where {T} = Pack(Vector{T}[member.inputs[j].numbers for member in members], kind.is_complex, false)
    packs = Pack[kind.is_complex ? pack(ComplexF64, j) : pack(Float64, j) for j in eachindex(members[1].inputs)]
    texts, digits = Union{String,Nothing}[], Dict{Int,String}()
    for (k, member) in enumerate(members)
        kind.has_text && foreach(input -> push!(texts, input.text), member.inputs)
        member.all_digits === nothing || (digits[k] = member.all_digits)
    end
    return Group(kind, Int[member.place for member in members], packs, texts, digits)
end

# A batch under way.
mutable struct Batch
    lists::Tuple
    settings::Settings
    progress::Any
    total::Int
    done::Int
    ambiguity::Ambiguity
end

Batch(lists::Tuple, settings::Settings, progress) = Batch(lists, settings, progress, length(lists[1]), 0, UNAMBIGUOUS)

# Runs `solve(part, options, verdicts)`, which returns its Ambiguity, on ranges of the group's members.
function each_part(solve, batch::Batch, group::Group)
    step, width, at = batch.progress === nothing ? PROBLEMS_PER_CALL : PROBLEMS_PER_REPORT, length(group.packs), 0
    options = group.kind.is_complex ? Options(ComplexF64, batch.settings, group.kind.basis) : Options(Float64, batch.settings, group.kind.basis)
    set_precisions!(options, Int32[group.kind.precisions...])
    verdicts = Vector{CVerdict}(undef, min(step, length(group.members)))
    set_verdicts!(options, verdicts)
    while at < length(group.members)
        part = at+1:min(at + step - batch.done % step, length(group.members))
        group.kind.has_text && set_texts!(options, group.texts[width*at+1:width*last(part)])
        found, known = solve(part, options, verdicts), batch.ambiguity
        if found.count > 0
            i = group.members[at+found.first]
            i, message = known.count == 0 || i < known.first ? (i, found.message) : (known.first, known.message)
            batch.ambiguity = Ambiguity(known.count + found.count, i, message)
        end
        at, batch.done = last(part), batch.done + length(part)
        batch.progress !== nothing && (batch.done % step == 0 || batch.done == batch.total) && batch.progress(batch.done, batch.total)
    end
end

warn(batch::Batch) =
    warn(batch.ambiguity, "$(batch.ambiguity.count) of $(batch.total) problems are ambiguous, the first being problem $(batch.ambiguity.first): ")

# A problem that failed is solved alone, for its message.
failure_of(solve, batch::Batch, i::Int) = Base.invokelatest(failure_alone, solve, batch.lists, i, batch.settings)::Exception

function failure_alone(solve, lists::Tuple, i::Int, settings::Settings)
    try
        solve(Problem(map(list -> list[i], lists), ("ps[$i]", "qs[$i]"), settings))
    catch fault
        fault isa InterruptException && rethrow()
        return fault
    end
    return ErrorException("problem $i failed in the batch, but not by itself")
end
