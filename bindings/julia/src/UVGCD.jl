"""
The greatest common divisor of polynomials with inexact coefficients.

Coefficients ascend, so that `p[1]` is the constant term, unless you pass `order = :descending`, which
every function takes. The types of Polynomials.jl go in and come back. Nothing is exported, since the
natural names belong to Base and to other packages: call [`UVGCD.gcd`](@ref),
[`UVGCD.distances`](@ref), [`UVGCD.lcm`](@ref), [`UVGCD.cancel`](@ref),
[`UVGCD.divide`](@ref), [`UVGCD.deconvolve`](@ref), [`UVGCD.bezout`](@ref), [`UVGCD.roots`](@ref),
[`UVGCD.partial_fractions`](@ref), [`UVGCD.partial_fractions_z`](@ref),
[`UVGCD.gcd_batch`](@ref) and [`UVGCD.roots_batch`](@ref); and for models [`UVGCD.ss_cancel`](@ref),
[`UVGCD.ss_roots`](@ref), [`UVGCD.ss_partial_fractions`](@ref), [`UVGCD.zpk_cancel`](@ref) and
[`UVGCD.zpk_partial_fractions`](@ref).
All are safe to call from several threads.
"""
module UVGCD

using Libdl

include("abi.jl")
include("loading.jl")
include("options.jl")
include("solvers.jl")
include("inputs.jl")
include("text.jl")
include("objects.jl")
include("problems.jl")
include("results.jl")
include("operations.jl")
include("roots.jl")
include("models.jl")
include("groups.jl")
include("batch.jl")
include("precompile.jl")

end
