# The arguments, if there are any, name the files to run, as in `Pkg.test("UVGCD"; test_args = ["vectors"])`.

using SparseArrays, Test, UVGCD

const PROJECT = dirname(@__DIR__)
const CHECKOUT = normpath(PROJECT, "..", "..")
const IN_CHECKOUT = isfile(joinpath(CHECKOUT, "capi", "flags.mk"))
const P, Q = [2, 3, 1], [3, 4, 1]

skipped(what, why) = println(stderr, "SKIPPED: the tests of $what, since $why.")

# The lines of a file that all hosts share. Outside a checkout, deps/build.jl has copied it from the library's own sources.
function shared_lines(name)
    path = IN_CHECKOUT ? joinpath(CHECKOUT, "tests", name) : joinpath(PROJECT, "deps", name)
    (IN_CHECKOUT || isfile(path)) && return readlines(path)
    skipped(name, "the library was not built by Pkg")
    return nothing
end

# Pkg.test leaves the default environment out, and the packages that the extensions need may be there.
"@v#.#" in LOAD_PATH || push!(LOAD_PATH, "@v#.#")

can_extend(package) = isdefined(Base, :get_extension) && Base.find_package(String(package)) !== nothing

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

const FILES = ["vectors", "inputs", "exact", "defaults", "operations", "order", "results", "models", "reports", "batch", "process",
               "interface", "Polynomials", "ControlSystemsBase", "manual"]

@testset "UVGCD" begin
    for name in (isempty(ARGS) ? FILES : ARGS)
        if name in ("Polynomials", "ControlSystemsBase") && !can_extend(name)
            skipped("the extension for $name", "they need that package and Julia 1.9")
        else
            include("$name.jl")
        end
    end
end
