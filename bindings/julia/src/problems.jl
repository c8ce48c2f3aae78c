# One call's polynomials and options, laid out for C.

address(array) = array === nothing ? C_NULL : pointer(array)

# A uvgcd_options with the arrays that it points into. It passes to ccall as a Ptr{COptions}.
struct Options
    fields::Base.RefValue{COptions}
    verdicts::Vector{CVerdict}
    inputs::Any
end

Base.cconvert(::Type{Ptr{COptions}}, options::Options) = options
Base.unsafe_convert(::Type{Ptr{COptions}}, options::Options) = Base.unsafe_convert(Ptr{COptions}, options.fields)

# The first three arguments describe the data, and the keywords are the user's.
function Options(flags::Int, texts, problems::Int; tol = nothing, norm = :envelope, basis = :power, degree = nothing,
                 rows = nothing, interval = nothing, memory_limit = nothing, threads = nothing, time = :unknown)
    tol isa Union{Real,Nothing} || tol === :auto || tol === :exact ||
        refuse("tol is $(repr(tol)); it must be a number, :auto, :exact or nothing")
    norm isa Symbol && haskey(NORMS, norm) || refuse("norm is $(repr(norm)); it must be :envelope, :relative or :absolute")
    basis isa Symbol && haskey(BASES, basis) || refuse("basis is $(repr(basis)); it must be :power, :chebyshev or :bernstein")
    time isa Symbol && haskey(TIMES, time) || refuse("time is $(repr(time)); it must be :unknown, :continuous or :sampled")
    for (name, value, least) in (("degree", degree, 0), ("memory_limit", memory_limit, 1), ("threads", threads, 1))
        if !(value === nothing || value isa Integer && least <= value <= typemax(Int))
            refuse("$name is $(repr(value)); it must be an integer of $least or more")
        end
    end
    flags |= tol === :auto ? FLAG_AUTO_TOL : tol === :exact ? FLAG_EXACT : tol isa Real ? FLAG_LITERAL_TOL : 0
    words = texts === nothing ? nothing : Ptr{UInt8}[address(text) for text in texts]
    table = rows === nothing ? nothing : Ptr{Cdouble}[address(row) for row in rows]
    ends = interval === nothing ? nothing : interval_ends(interval)
    verdicts = fill(NO_VERDICT, problems)
    fields = COptions(sizeof(COptions), tol isa Real ? tol : DEFAULT_TOL, NORMS[norm], flags, something(degree, ANY_DEGREE),
                      address(table), something(memory_limit, 0), something(threads, 0), address(ends), pointer(verdicts),
                      BASES[basis], address(words), 0, 0, TIMES[time], C_NULL, C_NULL)
    return Options(Ref(fields), verdicts, (rows, table, ends, texts, words))
end

# One call's inputs. The pointers are into its reading, and valid while the Problem is preserved.
struct Problem{T}
    names::Vector{String}
    reading::Reading
    pointers::Vector{Ptr{ComplexF64}}
    counts::Vector{Csize_t}
    options::Options
end

number_type(flags::Int) = flags & FLAG_COMPLEX != 0 ? ComplexF64 : Float64

function Problem(inputs, names = polynomial_names(length(inputs)); weights = nothing, keep = false, keywords...)
    reading = read_polynomials(inputs, names; keep, weights, keywords...)
    counts = length.(reading.polys)
    rows = weights === nothing ? nothing : weight_rows(weights, counts)
    options = Options(reading.flags, reading.in_text ? reading.texts : nothing, 1; rows, keywords...)
    return Problem{number_type(reading.flags)}(names, reading, pointer.(reading.polys), counts, options)
end

call(invoke, name::Symbol, problem::Problem) = GC.@preserve problem call(invoke, name, problem.names)

buffer(count) = Vector{ComplexF64}(undef, count)

# The first so many numbers of an output, in the type of the data.
extract(::Type{ComplexF64}, numbers, count) = numbers[1:count]
extract(::Type{Float64}, numbers, count) = real.(view(numbers, 1:count))
extract(::Problem{T}, numbers, count) where {T} = extract(T, numbers, count)
