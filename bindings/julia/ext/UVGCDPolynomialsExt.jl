# Lets the polynomials and rational functions of Polynomials.jl go in and come back.
module UVGCDPolynomialsExt

using Polynomials: Polynomials, AbstractPolynomial, ChebyshevT, Polynomial, RationalFunction, coeffs
using UVGCD: UVGCD, BASES, Objects, refuse

UVGCD.form_of(::AbstractPolynomial{T,X}) where {T,X} = Objects{BASES.power,X}()
UVGCD.form_of(::ChebyshevT{T,X}) where {T,X} = Objects{BASES.chebyshev,X}()

UVGCD.is_complex(::AbstractPolynomial{T}) where {T} = !(T <: Real)

# The zero polynomial has no coefficients of its own.
UVGCD.coefficients(p::Union{Polynomial{T},ChebyshevT{T}}) where {T} = isempty(coeffs(p)) ? zeros(T, 1) : coeffs(p)
UVGCD.coefficients(p::AbstractPolynomial) = UVGCD.coefficients(convert(Polynomial, p))

function UVGCD.check_object(p::AbstractPolynomial{T,Y}, name, ::Objects{B,X}) where {T,Y,B,X}
    X === Y || Polynomials.isconstant(p) || refuse("$name is a polynomial in $Y, and the first is in $X")
    p isa Union{Polynomial,ChebyshevT} && return
    firstindex(p) < 0 && refuse("$name has negative powers; multiply it by $Y^$(-firstindex(p))")
    lastindex(p) > UVGCD.MAX_DEGREE && refuse("$name has degree $(lastindex(p)), and the limit is $(UVGCD.MAX_DEGREE)")
    return
end

UVGCD.as_object(::Objects{BASES.power,X}, numbers::Vector{T}) where {X,T} = Polynomial{T,X}(numbers)
UVGCD.as_object(::Objects{BASES.chebyshev,X}, numbers::Vector{T}) where {X,T} = ChebyshevT{T,X}(numbers)

"""
    UVGCD.cancel(ratio::RationalFunction; keywords...)

Return the `RationalFunction` in lowest terms. The keywords are those of `cancel(num, den)`.
"""
function UVGCD.cancel(ratio::RationalFunction; full_output = Val(false), keywords...)
    found = UVGCD.cancel(numerator(ratio), denominator(ratio); full_output, keywords...)
    return UVGCD.is_wanted(full_output) ? (RationalFunction(found[1]...), found[2]) : RationalFunction(found...)
end

UVGCD.partial_fractions(ratio::RationalFunction; keywords...) = UVGCD.partial_fractions(numerator(ratio), denominator(ratio); keywords...)

UVGCD.is_precompiling() && for T in (Float64, Int)
    UVGCD.precompile_operations(Polynomial{T,:x})
    precompile(UVGCD.cancel, (RationalFunction{T,:x,Polynomial{T,:x}},))
end

end
