# Roots, and the expansions over them.

"""
    UVGCD.roots(p; tol, norm = :envelope, basis = :power, interval, order, memory_limit)

Find the distinct roots and their multiplicities, as a [`RootsResult`](@ref): the most multiple
structure found that fits `p` within the tolerance, or else simple roots. Those of real data are
exactly real or in exactly conjugate pairs.

`interval = (a, b)` keeps only the real roots in [a, b]; either end may be infinite. The other
keywords are those of `gcd`.
"""
function roots(p; tol = nothing, norm = :envelope, basis = :power, interval = nothing, order = :ascending, memory_limit = nothing)
    problem = Problem((p,), ("p",), Settings(; tol, norm, basis, interval, order, memory_limit))
    input = problem.inputs[1]
    text = all_digits(p, input, problem.settings)
    return solve_roots(problem, Source(text === nothing ? copy(input.numbers) : text, problem.options.fields.basis,
                                       problem.settings.memory_limit, nothing))
end

# Radii are those of the polynomial as given, so they need its text if its doubles lack digits.
function all_digits(p, input::Input, settings::Settings)
    is_rounded = input.precision == PRECISION_LONG && settings.flags & FLAG_EXACT == 0
    return is_rounded && all(isfinite, input.numbers) ? as_text(coefficients(p), input.name, input.indexing, false) : input.text
end

@noinline function solve_roots(problem::Problem, source::Union{Source,Nothing} = nothing)
    p = problem.inputs[1].numbers
    values, multiplicities = Vector{ComplexF64}(undef, max(length(p) - 1, 0)), Vector{Int}(undef, max(length(p) - 1, 0))
    count, distance, condition = Ref(0), Ref(0.0), Ref(0.0)
    warn(call(:uvgcd_roots, problem, p, length(p), problem.options, values, multiplicities, count, distance, condition))
    return RootsResult(resize!(values, count[]), resize!(multiplicities, count[]), distance[], condition[], is_clear(problem.options), source)
end

function radii(r::RootsResult)
    source = r.source
    source === nothing && return fill(Inf, length(r.values))
    known = source.radii
    known === nothing || return known
    length(r.multiplicities) == length(r.values) || refuse("each value needs a multiplicity")
    p = source.coefficients
    numbers, text = p isa String ? (zeros(ComplexF64, count(==(','), p) + 1), p) : (Vector{ComplexF64}(p), nothing)
    inputs, found = [Input{ComplexF64}(numbers, text, PRECISION_DOUBLE, "p", ASCENDING)], similar(r.values, Float64)
    options = describe!(Options(ComplexF64, Settings(), source.basis), inputs)
    options.fields.memory_limit = source.memory_limit
    call(:uvgcd_radii, options, inputs, numbers, length(numbers), options, r.values, r.multiplicities, length(found), found)
    return source.radii = found
end

"""
    UVGCD.partial_fractions(num, den; tol, norm = :envelope, order, memory_limit)

Expand `num/den` as [`PartialFractions`](@ref) over the `roots` of `den`. A factor that `num`
shares stays a pole, with a residue near 0; to remove it, `cancel` first.
"""
function partial_fractions(num, den; tol = nothing, norm = :envelope, order = :ascending, memory_limit = nothing)
    return expand(Problem((num, den), ("num", "den"), Settings(; tol, norm, order, memory_limit); in_powers = true), false)
end

"""
    UVGCD.partial_fractions_z(b, a; tol, norm = :envelope, order, memory_limit)

Expand the filter `b/a`, in which `b[i + 1]` and `a[i + 1]` multiply `z^-i`, as
[`PartialFractions`](@ref) over powers of `1 - pole/z`. This is the form of `residuez`.
The polynomials are in `1/z`, so `order = :descending` puts the longest delay first.
"""
function partial_fractions_z(b, a; tol = nothing, norm = :envelope, order = :ascending, memory_limit = nothing)
    return expand(Problem((b, a), ("b", "a"), Settings(; tol, norm, order, memory_limit); in_powers = true), true)
end

@noinline function expand(problem::Problem, inverse_powers::Bool)
    found, polynomial, count = fractions_room(length(problem.inputs[2].numbers)), room(problem, 1), Ref(0)
    warn(call(inverse_powers ? :uvgcd_partial_fractions_z : :uvgcd_partial_fractions, problem, pair(problem)..., found..., polynomial, count))
    return fractions(found, result(problem, polynomial, count[]), problem.options, problem.settings, inverse_powers)
end

# For the poles, their multiplicities, their number and their residues.
fractions_room(n::Int) = Vector{ComplexF64}(undef, n), Vector{Int}(undef, n), Ref(0), Vector{ComplexF64}(undef, n)

function fractions((poles, multiplicities, count, residues), polynomial, options::Options, settings::Settings, inverse_powers::Bool)
    rows, done = Vector{ComplexF64}[], 0
    for m in resize!(multiplicities, count[])
        push!(rows, residues[done+1:done+m])
        done += m
    end
    order = indexing_of(polynomial, settings) == DESCENDING ? :descending : :ascending
    return PartialFractions(resize!(poles, count[]), multiplicities, rows, polynomial, is_clear(options), inverse_powers, order)
end

(expansion::PartialFractions)(x::Number) = expansion([x])[1]

function (expansion::PartialFractions)(x::AbstractArray{<:Number})
    poles, multiplicities = expansion.poles, expansion.multiplicities
    if length(poles) != length(multiplicities) || length.(expansion.residues) != multiplicities
        refuse("each pole needs a multiplicity, and that many residues")
    end
    settings, part = Settings(; tol = 0, order = expansion.order), expansion.polynomial    # with a tol, nothing goes as text
    polynomial = read_input(ComplexF64, part, "the polynomial part", form_of(part), BASES.power, settings).numbers
    residues = foldl(append!, expansion.residues; init = ComplexF64[])
    points = copyto!(Array{ComplexF64}(undef, size(x)), x)
    values = similar(points)
    call(expansion.inverse_powers ? :uvgcd_evaluate_z : :uvgcd_evaluate, Options(ComplexF64, settings), nothing,
         poles, multiplicities, length(poles), residues, polynomial, length(polynomial), points, length(points), values)
    return values
end
