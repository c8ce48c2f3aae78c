# Compiles the usual calls with the package. None is run, since the library may not be built yet.
# Other keywords and other types of input then need only a few lines of their own compiled.

is_precompiling() = ccall(:jl_generating_output, Cint, ()) == 1

function precompile_operations(P::Type)
    foreach(f -> precompile(f, (P, P)), (gcd, distances, lcm, cancel, divide, deconvolve, bezout, partial_fractions, partial_fractions_z))
    precompile(roots, (P,))
end

if is_precompiling()
    foreach(precompile_operations, (Vector{Float64}, Vector{Int}, Vector{ComplexF64}))
    let P = Vector{Float64}
        foreach(f -> precompile(f, (Matrix{Float64}, P, Matrix{Float64})), (ss_cancel, ss_roots, ss_partial_fractions))
        precompile(zpk_cancel, (P, P))
        precompile(zpk_partial_fractions, (P, P, Float64))
        precompile(gcd_batch, (Vector{P}, Vector{P}))
        precompile(roots_batch, (Vector{P},))
        precompile(roots_batch, (typeof(eachcol(zeros(0, 0))),))
        precompile(listing, (Vector{Pair{Symbol,Any}},))
        precompile(radii, (RootsResult,))

        # What is reached by a dynamic call.
        precompile(poll, (Ptr{CProgress},))
        foreach(T -> precompile(brief, (T,)), (Float64, Bool, P, Vector{P}, Vector{Int}, Vector{ComplexF64}))
        precompile(log_warning, (String,))
        precompile(failure, (Solver, Int32, Any))
        precompile(write_text, (Vector{Rational{Int}}, String, Indexing, Bool))
        precompile(gather_each, (Tuple{Vector{Vector{Int}}}, Settings))
        precompile(gather_each, (NTuple{2,Vector{Vector{Int}}}, Settings))
        precompile(gcd_entry, (Vectors, P, P, P, Float64, Float64, CVerdict, Int, Settings))
    end
end
