# State-space and zero-pole models.

# One of a model's arrays, row by row.
struct Entries{T}
    numbers::Vector{T}
    precision::Int32
    name::String
    columns::Int    # 0 unless the user gave a matrix
end

# A vector serves as a row or a column, and a zero for any size.
@noinline function Entries{T}(x, name::String, rows::Int, columns::Int) where {T}
    x isa Coefficients || refuse("$name is a $(typeof(x)); it must be an array of numbers")
    x isa Number && iszero(x) && return Entries{T}(zeros(T, rows * columns), PRECISION_DOUBLE, name, 0)
    is_matrix = x isa AbstractArray && ndims(x) > 1
    fits = is_matrix ? size(x) == (rows, columns) : min(rows, columns) <= 1 && length(x) == rows * columns
    fits || isempty(x) && rows * columns == 0 || refuse(Base.invokelatest(size_fault, name, is_matrix ? size(x) : length(x), rows, columns))
    numbers, at = Vector{T}(undef, rows * columns), 0
    for c in x
        column, row = fldmod1(at += 1, rows)
        numbers[(row-1)*columns+column] = as_double(T, c, name, ASCENDING, is_matrix ? Cell(row, column) : at)
    end
    return Entries{T}(numbers, precision_of(x, false), name, is_matrix ? columns : 0)
end

size_fault(name, size, rows, columns) = "$name has size $size, and the model needs $rows×$columns"

struct Cell
    row::Int
    column::Int
end

Base.print(io::IO, cell::Cell) = print(io, cell.row, ", ", cell.column)

function place(arrays::Vector{<:Entries}, i::Int, j::Int)
    name, columns = arrays[i].name, arrays[i].columns
    return j == 0 ? name : entry_name(name, ASCENDING, columns == 0 ? j : Cell(fldmod1(j, columns)...))
end

# A, B, C and D of a model with one input, or the zeros, the poles and the gain.
struct Model{T}
    arrays::Vector{Entries{T}}
    settings::Settings
    options::Options
end

@noinline function Model(arrays::Vector{Entries{T}}, settings::Settings) where {T}
    options = Options(T, settings)
    set_precisions!(options, Int32[array.precision for array in arrays])
    return Model{T}(arrays, settings, options)
end

numbers(model::Model, i::Int) = model.arrays[i].numbers

call(name::Symbol, model::Model, arguments::Vararg{Any,N}) where {N} = call(name, model.options, model.arrays, arguments...)

result(model::Model, numbers::Vector, count::Int) = restore(Vectors(), resize!(numbers, count), BASES.power, model.settings)

@noinline function state_space(A, B, C, D, outputs::Int, settings::Settings)
    T, states = number_type((A, B, C, D)), A isa AbstractArray ? size(A, 1) : 1
    # The library would refuse it too, but a sparse matrix would first be written out in full.
    states > MAX_STATES && refuse("the model has $states states, and the limit is $MAX_STATES")
    return Model([Entries{T}(A, "A", states, states), Entries{T}(B, "B", states, 1), Entries{T}(C, "C", outputs, states),
                  Entries{T}(D, "D", outputs, 1)], settings)
end

states(model::Model) = length(numbers(model, 2))

matrices(model::Model) = numbers(model, 1), numbers(model, 2), numbers(model, 3), numbers(model, 4), model.options

"""
    UVGCD.ss_cancel(A, B, C, D = 0; tol, time = :unknown, full_output, order, memory_limit) -> (nums, den)

Return the transfer functions of the model `x′ = A*x + B*u`, `y = C*x + D*u`, which has one input: a
numerator for each row of `C`, and their least common denominator, which is monic.

They are computed exactly, and with no `tol` they lose their hidden modes and phantom zeros. A number
for `tol` is literal, on the rounded coefficients. `time` and `full_output` are as for `cancel`.
"""
function ss_cancel(A, B, C, D = 0; tol = nothing, time = :unknown, full_output = Val(false), order = :ascending, memory_limit = nothing)
    model = state_space(A, B, C, D, C isa AbstractMatrix ? size(C, 1) : 1, Settings(; tol, time, order, memory_limit))
    return deliver(solve_ss_cancel(model, is_wanted(full_output)), full_output)
end

@noinline function solve_ss_cancel(model::Model{T}, wanted::Bool) where {T}
    n, outputs = states(model), length(numbers(model, 4))
    nums, counts, den, count = Matrix{T}(undef, n + 1, outputs), zeros(Int, outputs), Vector{T}(undef, n + 1), Ref(0)
    outcome = with_report(model.options, n, wanted) do
        call(:uvgcd_ss_cancel, model, n, outputs, matrices(model)..., nums, counts, den, count)
    end
    return Reduction((Vector{T}[result(model, nums[:, i], counts[i]) for i in 1:outputs], result(model, den, count[])), outcome...)
end

"""
    UVGCD.ss_roots(A, B, C, D = 0; tol, time = :unknown, full_output, order, memory_limit) -> (zeros, poles, gain)

Return what [`ss_cancel`](@ref) does for one output, as zeros and poles that were never rounded to
coefficients. `tol` may be `:auto` or `:exact`, but no number.
"""
function ss_roots(A, B, C, D = 0; tol = nothing, time = :unknown, full_output = Val(false), order = :ascending, memory_limit = nothing)
    model = state_space(A, B, C, D, 1, Settings(; tol, time, order, memory_limit))
    return deliver(solve_ss_roots(model, is_wanted(full_output)), full_output)
end

@noinline function solve_ss_roots(model::Model{T}, wanted::Bool) where {T}
    n, gain = states(model), Ref(zero(ComplexF64))
    z, z_count, p, p_count = Vector{ComplexF64}(undef, n), Ref(0), Vector{ComplexF64}(undef, n), Ref(0)
    outcome = with_report(model.options, n, wanted) do
        call(:uvgcd_ss_roots, model, n, matrices(model)..., z, z_count, p, p_count, gain)
    end
    return Reduction((resize!(z, z_count[]), resize!(p, p_count[]), T <: Real ? real(gain[]) : gain[]), outcome...)
end

"""
    UVGCD.ss_partial_fractions(A, B, C, D = 0; tol, time = :unknown, order, memory_limit)

Expand a model with one input and one output as [`PartialFractions`](@ref), from its exact transfer function.
A repeated pole that rounding has scattered comes back whole. `tol` is as for [`zpk_partial_fractions`](@ref).
"""
function ss_partial_fractions(A, B, C, D = 0; tol = nothing, time = :unknown, order = :ascending, memory_limit = nothing)
    return expand_ss(state_space(A, B, C, D, 1, Settings(; tol, time, order, memory_limit)))
end

@noinline function expand_ss(model::Model)
    found = fractions_room(states(model))
    warn(call(:uvgcd_ss_partial_fractions, model, states(model), matrices(model)..., found...))
    return fractions(found, numbers(model, 4), model.options, model.settings, false)
end

# The numbers cross as complex ones, and the library sees for itself whether the model is real.
zero_pole(zs, ps, gain, settings::Settings) =
    Model([listed(zs, "zeros"), listed(ps, "poles"), Entries{ComplexF64}(gain, "gain", 1, 1)], settings)

function listed(roots, name::String)
    check_shape(roots, name)
    return Entries{ComplexF64}(doubles(ComplexF64, roots, name, ASCENDING), precision_of(roots, false), name, 0)
end

function factors(model::Model)
    z, p = numbers(model, 1), numbers(model, 2)
    return z, length(z), p, length(p), numbers(model, 3), model.options
end

"""
    UVGCD.zpk_cancel(zeros, poles; tol, time = :unknown, full_output, order, memory_limit) -> (zeros, poles)

Return the zeros and poles that do not coincide. Here `tol` is a distance between roots, relative to their
size, and 1e-10 by default. Roots that take no part keep their bits and their order, and the gain stays as
it is. A repeated root that rounding has scattered cancels by its mean.
"""
function zpk_cancel(zs, ps; tol = nothing, time = :unknown, full_output = Val(false), order = :ascending, memory_limit = nothing)
    return deliver(solve_zpk_cancel(zero_pole(zs, ps, 1, Settings(; tol, time, order, memory_limit)), is_wanted(full_output)), full_output)
end

@noinline function solve_zpk_cancel(model::Model, wanted::Bool)
    z, z_count, p, p_count = similar(numbers(model, 1)), Ref(0), similar(numbers(model, 2)), Ref(0)
    outcome = with_report(model.options, length(p), wanted) do
        call(:uvgcd_zpk_cancel, model, factors(model)..., z, z_count, p, p_count)
    end
    return Reduction((resize!(z, z_count[]), resize!(p, p_count[])), outcome...)
end

"""
    UVGCD.zpk_partial_fractions(zeros, poles, gain; tol, order, memory_limit)

Expand `gain * prod(x .- zeros) / prod(x .- poles)` as [`PartialFractions`](@ref), from the roots themselves.
Equal poles are one pole, and so are those whose product lies within a number for `tol` of a power.
The polynomial part is real if its values are, so for complex roots the result has one of two types.
"""
function zpk_partial_fractions(zs, ps, gain; tol = nothing, order = :ascending, memory_limit = nothing)
    return expand_zpk(number_type((zs, ps, gain)), zero_pole(zs, ps, gain, Settings(; tol, order, memory_limit)))
end

@noinline function expand_zpk(::Type{T}, model::Model) where {T}
    found, polynomial, count = fractions_room(length(numbers(model, 2))), zeros(ComplexF64, length(numbers(model, 1)) + 1), Ref(0)
    warn(call(:uvgcd_zpk_partial_fractions, model, factors(model)..., found..., polynomial, count))
    result(model, polynomial, count[])
    return fractions(found, T <: Real || isreal(polynomial) ? real(polynomial) : polynomial, model.options, model.settings, false)
end
