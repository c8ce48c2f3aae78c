# The form in which a problem's polynomials come and go. The extension for Polynomials.jl adds methods for its types.

struct Vectors end

# Objects that know their basis, which is a value of BASES, and the name of their variable.
struct Objects{basis,variable} end

form_of(p) = Vectors()

# An object's ascending coefficients in its own basis, of which there is at least one.
coefficients(p) = p

# `check_object(p, name, form)` refuses an object that cannot join a problem of that form,
# and `as_object(form, coefficients)` makes one.
function check_object end
function as_object end

own_basis(::Objects{basis}) where {basis} = basis

# Beside a Chebyshev series, powers are converted, since the other direction is ill-conditioned.
joined(a::Vectors, b) = b
joined(a::Objects, ::Vectors) = a
joined(a::Objects{A,X}, ::Objects{B}) where {A,B,X} = A == B ? a : Objects{BASES.chebyshev,X}()

common_form(polys::Tuple) = foldl(joined, map(form_of, polys))

# The basis in which a problem is solved, by an operation that takes any.
basis_for(::Vectors, settings::Settings) = settings.basis

function basis_for(form::Objects, settings::Settings)
    if settings.basis != BASES.power && settings.basis != own_basis(form)
        refuse("basis is :$(keys(BASES)[settings.basis+1]), but a polynomial object has its own; convert it, or pass coefficients")
    end
    return own_basis(form)
end

indexing_of(p, settings::Settings) = form_of(p) isa Objects ? OBJECT : settings.descending ? DESCENDING : ASCENDING

read_input(::Type{T}, p, name::String, ::Vectors, basis::Int, settings::Settings) where {T} =
    Input{T}(p, name, indexing_of(p, settings), settings)

function read_input(::Type{T}, p, name::String, form::Objects, basis::Int, settings::Settings) where {T}
    own = form_of(p)
    own isa Objects && check_object(p, name, form)
    input, from = Input{T}(coefficients(p), name, indexing_of(p, settings), settings), basis_for(own, settings)
    from == basis && return input
    settings.flags & FLAG_EXACT == 0 || refuse("$name would be rounded in changing its basis, so tol cannot be :exact; convert it first")
    return Input{T}(change_basis(input, from, basis), nothing, input.precision, name, input.indexing)
end

function change_basis(input::Input{T}, from::Int, to::Int) where {T}
    options, converted = Options(T, Settings(), from), similar(input.numbers)
    describe!(options, [input])
    call(:uvgcd_convert, options, [input], input.numbers, length(converted), options, to, 0.0, 1.0, converted)
    return converted
end

change_basis(numbers::Vector{T}, from::Int, to::Int) where {T} =
    from == to ? numbers : change_basis(Input{T}(numbers, nothing, PRECISION_DOUBLE, "the result", ASCENDING), from, to)

# Returns a result's ascending coefficients, which are in the given basis, in the user's form. It may change them.
restore(::Vectors, numbers::Vector, basis::Int, settings::Settings) = settings.descending ? reverse!(numbers) : numbers
restore(form::Objects, numbers::Vector, basis::Int, ::Settings) = as_object(form, change_basis(numbers, basis, own_basis(form)))
