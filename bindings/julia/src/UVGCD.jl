"""
The greatest common divisor of polynomials with inexact coefficients.

Coefficients ascend: `p[1]` is the constant term. Nothing is exported, since the
natural names belong to Base and to other packages: call [`UVGCD.gcd`](@ref),
[`UVGCD.distances`](@ref), [`UVGCD.lcm`](@ref), [`UVGCD.cancel`](@ref),
[`UVGCD.roots`](@ref), [`UVGCD.partial_fractions`](@ref) and [`UVGCD.gcd_batch`](@ref).
All are safe to call from several threads.
"""
module UVGCD

using Libdl

include("abi.jl")
include("library.jl")
include("inputs.jl")
include("results.jl")
include("operations.jl")
include("batch.jl")

end
