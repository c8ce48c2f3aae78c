# State-space and zero-pole models.

# Returns the entries of an array of some size, row by row. A vector serves as a row or a column, and a zero for any size.
function entries(x, name, rows, columns)
    x isa Coefficients || refuse("$name is a $(typeof(x)); it must be an array of numbers")
    x isa Number && iszero(x) && return zeros(ComplexF64, rows * columns)
    is_matrix = x isa AbstractArray && ndims(x) > 1
    fits = is_matrix ? size(x) == (rows, columns) : min(rows, columns) <= 1 && length(x) == rows * columns
    fits || isempty(x) && rows * columns == 0 ||
        refuse("$name has size $(is_matrix ? size(x) : length(x)), and the model needs $rows×$columns")
    numbers = Vector{ComplexF64}(undef, rows * columns)
    for (at, c) in enumerate(x)
        column, row = fldmod1(at, rows)
        place = is_matrix ? "$row, $column" : at
        c isa Number && !isfinite(c) && refuse("$name[$place] is $(isnan(c) ? "NaN" : "infinite")")
        numbers[(row - 1) * columns + column] = as_double(c, name, place)
    end
    return numbers
end

function model_options(arrays; tol, time, memory_limit)
    given = filter(x -> !isempty(x) && !(x isa Number && iszero(x)), collect(Any, arrays))
    flags = (any(is_complex, given) ? FLAG_COMPLEX : 0) | (!isempty(given) && all(is_single, given) ? FLAG_SINGLE : 0)
    return Options(flags, nothing, 1; tol, time, memory_limit), number_type(flags)
end

row_count(x) = x isa AbstractArray ? size(x, 1) : 1

# Returns the matrices of a model with one input, its numbers of states and outputs, the options and the number type.
function state_space(A, B, C, D, outputs; keywords...)
    states = row_count(A)
    states > MAX_STATES && refuse("the model has $states states, and the limit is $MAX_STATES")
    matrices = entries(A, "A", states, states), entries(B, "B", states, 1), entries(C, "C", outputs, states), entries(D, "D", outputs, 1)
    return (matrices, states, model_options((A, B, C, D); keywords...)...)
end

"""
    UVGCD.ss_cancel(A, B, C, D = 0; tol, time = :unknown, memory_limit) -> (nums, den)

Return the transfer functions of the model `x′ = A*x + B*u`, `y = C*x + D*u`, which has one input: a
numerator for each row of `C`, and their least common denominator, which is monic. Coefficients ascend.

They are computed exactly, and with no `tol` they lose their hidden modes and phantom zeros. A number
for `tol` is literal, on the rounded coefficients. `time` is as for `cancel`.
"""
function ss_cancel(A, B, C, D = 0; tol = nothing, time = :unknown, memory_limit = nothing)
    outputs = C isa AbstractMatrix ? size(C, 1) : 1
    (a, b, c, d), n, options, T = state_space(A, B, C, D, outputs; tol, time, memory_limit)
    nums, counts, den, count = Matrix{ComplexF64}(undef, n + 1, outputs), zeros(Csize_t, outputs), buffer(n + 1), Ref{Csize_t}(0)
    call(:uvgcd_ss_cancel, String[]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Csize_t, Numbers, Numbers, Numbers, Numbers, Ptr{COptions}, Numbers, Counts, Numbers, Counts),
              solver, n, outputs, a, b, c, d, options, nums, counts, den, count)
    end
    return [extract(T, nums[:, i], counts[i]) for i in 1:outputs], extract(T, den, count[])
end

"""
    UVGCD.ss_roots(A, B, C, D = 0; tol, time = :unknown, memory_limit) -> (zeros, poles, gain)

Return what [`ss_cancel`](@ref) does for one output, as zeros and poles that were never rounded to
coefficients. `tol` may be `:auto` or `:exact`, but no number.
"""
function ss_roots(A, B, C, D = 0; tol = nothing, time = :unknown, memory_limit = nothing)
    (a, b, c, d), n, options, T = state_space(A, B, C, D, 1; tol, time, memory_limit)
    z, p, gain, z_count, p_count = buffer(n), buffer(n), buffer(1), Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_ss_roots, String[]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Numbers, Numbers, Numbers, Numbers, Ptr{COptions}, Numbers, Counts, Numbers, Counts, Numbers),
              solver, n, a, b, c, d, options, z, z_count, p, p_count, gain)
    end
    return z[1:z_count[]], p[1:p_count[]], extract(T, gain, 1)[1]
end

"""
    UVGCD.ss_partial_fractions(A, B, C, D = 0; tol, time = :unknown, memory_limit)

Expand a model with one input and one output as [`PartialFractions`](@ref), from its exact transfer function.
A repeated pole that rounding has scattered comes back whole. `tol` is as for [`zpk_partial_fractions`](@ref).
"""
function ss_partial_fractions(A, B, C, D = 0; tol = nothing, time = :unknown, memory_limit = nothing)
    (a, b, c, d), n, options, T = state_space(A, B, C, D, 1; tol, time, memory_limit)
    poles, found, count, residues = buffer(n), zeros(Csize_t, n), Ref{Csize_t}(0), buffer(n)
    call(:uvgcd_ss_partial_fractions, String[]) do f, solver
        ccall(f, Int32, (Handle, Csize_t, Numbers, Numbers, Numbers, Numbers, Ptr{COptions}, Numbers, Counts, Counts, Numbers),
              solver, n, a, b, c, d, options, poles, found, count, residues)
    end
    return fractions(poles, found, count[], residues, extract(T, d, 1))
end

function zero_pole(zs, ps, gain; keywords...)
    listed(x, name) = (check_shape(x, name); entries(x isa AbstractArray ? vec(x) : x, name, length(x), 1))
    return listed(zs, "zeros"), listed(ps, "poles"), entries(gain, "gain", 1, 1), model_options((zs, ps); keywords...)[1]
end

"""
    UVGCD.zpk_cancel(zeros, poles; tol, time = :unknown, memory_limit) -> (zeros, poles)

Return the zeros and poles that do not coincide. Here `tol` is a distance between roots, relative to their
size, and 1e-10 by default. Roots that take no part keep their bits and their order, and the gain stays as
it is. A repeated root that rounding has scattered cancels by its mean.
"""
function zpk_cancel(zs, ps; tol = nothing, time = :unknown, memory_limit = nothing)
    z, p, gain, options = zero_pole(zs, ps, 1; tol, time, memory_limit)
    new_z, new_p, z_count, p_count = similar(z), similar(p), Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_zpk_cancel, String[]) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Numbers, Ptr{COptions}, Numbers, Counts, Numbers, Counts),
              solver, z, length(z), p, length(p), gain, options, new_z, z_count, new_p, p_count)
    end
    return new_z[1:z_count[]], new_p[1:p_count[]]
end

"""
    UVGCD.zpk_partial_fractions(zeros, poles, gain; tol, memory_limit)

Expand `gain * prod(x .- zeros) / prod(x .- poles)` as [`PartialFractions`](@ref), from the roots themselves.
Equal poles are one pole, and so are those whose product lies within a number for `tol` of a power.
"""
function zpk_partial_fractions(zs, ps, k; tol = nothing, memory_limit = nothing)
    z, p, gain, options = zero_pole(zs, ps, k; tol, time = :unknown, memory_limit)
    poles, found, residues, polynomial = similar(p), zeros(Csize_t, length(p)), similar(p), buffer(length(z) + 1)
    count, terms = Ref{Csize_t}(0), Ref{Csize_t}(0)
    call(:uvgcd_zpk_partial_fractions, String[]) do f, solver
        ccall(f, Int32, (Handle, Numbers, Csize_t, Numbers, Csize_t, Numbers, Ptr{COptions}, Numbers, Counts, Counts, Numbers, Numbers, Counts),
              solver, z, length(z), p, length(p), gain, options, poles, found, count, residues, polynomial, terms)
    end
    return fractions(poles, found, count[], residues, extract(isreal(polynomial[1:terms[]]) ? Float64 : ComplexF64, polynomial, terms[]))
end
