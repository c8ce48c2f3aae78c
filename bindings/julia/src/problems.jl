# One call's polynomials and options, laid out for C.

struct Problem{T,Form}
    inputs::Vector{Input{T}}
    form::Form
    settings::Settings
    options::Options
end

# Polynomials beyond the names are `more`. With `in_powers`, the operation takes no other basis.
Problem(polys::Tuple, names::Tuple, settings::Settings, weights = nothing; in_powers = false) =
    read_problem(polys, names, settings, weights, in_powers)

@noinline function read_problem(polys::Tuple, names::Tuple, settings::Settings, weights, in_powers::Bool)
    T, form = number_type(polys), common_form(polys)
    basis = in_powers ? BASES.power : basis_for(form, settings)
    inputs = Vector{Input{T}}(undef, length(polys))
    foldl(polys; init = 1) do i, p
        inputs[i] = read_input(T, p, i <= length(names) ? names[i] : "more[$(i - length(names))]", form, basis, settings)
        i + 1
    end
    options = describe!(Options(T, settings, basis), inputs)
    weights === nothing || set_weights!(options, weight_rows(weights, inputs))
    return Problem(inputs, form, settings, options)
end

# Tells the library what the inputs' doubles do not.
@noinline function describe!(options::Options, inputs::Vector{<:Input})
    any(input -> input.text !== nothing, inputs) && set_texts!(options, Union{String,Nothing}[input.text for input in inputs])
    any(input -> input.precision != PRECISION_DOUBLE, inputs) && set_precisions!(options, Int32[input.precision for input in inputs])
    return options
end

place(inputs::Vector{<:Input}, i::Int, j::Int) = place(inputs[i], j)

# The arguments may point into the problem, which lives until the call ends.
@inline call(name::Symbol, problem::Problem, arguments::Vararg{Any,N}) where {N} =
    GC.@preserve problem call(name, problem.options, problem.inputs, arguments...)

# The arguments with which an operation on two polynomials starts, and one on many.
function pair(problem::Problem)
    p, q = problem.inputs[1].numbers, problem.inputs[2].numbers
    return p, length(p), q, length(q), problem.options
end

many(problem::Problem{T}) where {T} =
    length(problem.inputs), Ptr{T}[pointer(input.numbers) for input in problem.inputs], counts(problem), problem.options

counts(problem::Problem) = Int[length(input.numbers) for input in problem.inputs]

longest(problem::Problem) = maximum(input -> length(input.numbers), problem.inputs)

# Room for a result as long as input i.
room(problem::Problem, i::Int) = similar(problem.inputs[i].numbers)

# The polynomial in the first so many numbers of an output.
result(problem::Problem, numbers::Vector, count::Int) =
    restore(problem.form, resize!(numbers, count), Int(problem.options.fields.basis), problem.settings)
