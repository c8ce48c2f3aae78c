using SparseArrays, Test, UVGCD

const PROJECT = dirname(@__DIR__)
const SHARED = joinpath(PROJECT, "..", "..", "tests")
const P, Q = [2, 3, 1], [3, 4, 1]

function message(f)
    try
        f()
    catch failure
        return failure.msg
    end
end

# The result of f, and the text of each warning that it gave.
function with_warnings(f)
    logger = Test.TestLogger()
    result = Base.CoreLogging.with_logger(f, logger)
    return result, [record.message for record in logger.logs]
end

bits(r) = map(name -> getfield(r, name), fieldnames(typeof(r)))

function product(p, q)
    result = zeros(promote_type(eltype(p), eltype(q)), length(p) + length(q) - 1)
    for (i, a) in enumerate(p), (j, b) in enumerate(q)
        result[i+j-1] += a * b
    end
    return result
end

from_roots(values) = foldl(product, ([-x, 1] for x in values))

# Within 1e-12 of a common factor and of double roots, and the data supports neither.
const HIGH_PASS = from_roots(ones(4)), real(from_roots(1 .- 0.002 .* cis.([-3, -1, 1, 3] .* (pi / 8))))
const CROWDED = from_roots([2, 2.001, 2.002, 2.003])

@testset "UVGCD" begin
    foreach(include, ["vectors.jl", "inputs.jl", "exact.jl", "defaults.jl", "operations.jl", "models.jl", "batch.jl", "process.jl", "interface.jl"])
end
