# Times the Julia package beside the bare C call, and its first call.
# Run with: julia --project=bindings/julia bench/wrapper.jl

using Printf, UVGCD

const ROUNDS = 3000

# The best seconds per call of each function. They take turns, so that all meet the same load.
function best_times(calls::Int, rounds::Int, functions...)
    best = fill(Inf, length(functions))
    for _ in 1:rounds, (i, f) in enumerate(functions)
        best[i] = min(best[i], timed(f, calls) / calls)
    end
    return best
end

@noinline timed(f, calls) = @elapsed for _ in 1:calls
    f()
end

from_roots(values) = foldl((p, x) -> [0; p] .- x .* [p; 0], values; init = [1.0])

# The bare calls reuse a solver, real arrays and buffers, as a careful C program would.
const SOLVER = Ref(C_NULL)
UVGCD.foreign(UVGCD.symbol(:uvgcd_solver_create), SOLVER)
const OPTIONS = UVGCD.Options(Float64, UVGCD.Settings())

function bare(name, arguments...)
    f = UVGCD.symbol(name)
    return () -> UVGCD.foreign(f, SOLVER[], arguments...) == UVGCD.OK || error("$name failed")
end

function bare_gcd(p, q)
    info = Ref(UVGCD.CInfo(sizeof(UVGCD.CInfo), 0, 0, 0, 0, 0, UVGCD.CLEAR))
    return bare(:uvgcd_solver_gcd, p, length(p), q, length(q), OPTIONS, similar(p), similar(p), similar(q), info)
end

bare_roots(p) = bare(:uvgcd_roots, p, length(p), OPTIONS, complex(p), similar(p, Int), Ref(0), Ref(0.0), Ref(0.0))

function bare_roots_batch(table)
    n, options = size(table, 2), UVGCD.Options(Float64, UVGCD.Settings())
    UVGCD.set_verdicts!(options, fill(UVGCD.CLEAR, n))
    return bare(:uvgcd_roots_batch, n, table, fill(size(table, 1), n), options, complex(table), similar(table, Int), zeros(Int, n),
                zeros(n), zeros(n), zeros(Int32, n))
end

function row(name, wrapped, direct; calls, rounds = ROUNDS, problems = 1)
    julia, c = best_times(calls, rounds, wrapped, direct) .* (1e6 / problems)
    @printf("| %s | %.3g µs | %.3g µs | %.2f |\n", name, julia, c, julia / c)
end

# In a new process, once the package is loaded.
function first_call(code)
    program = "using UVGCD; start = time_ns(); eval(:($code)); print((time_ns() - start) / 1e9)"
    return minimum(parse(Float64, read(`$(Base.julia_cmd()) --startup-file=no --project=$(Base.active_project()) -e $program`, String)) for _ in 1:3)
end

println("| Julia $VERSION | Wrapped | Bare C | Ratio |\n|---|---|---|---|")
for degree in (4, 20)
    values = cos.((1:2degree) .* (pi / (2degree + 1.3)))
    p, q = from_roots(values[1:2:end]), from_roots([values[1:4:end]; values[2:4:end]])
    UVGCD.gcd(p, q).degree == degree ÷ 2 || error("the planted factor was missed")
    calls = 80 ÷ degree    # short runs, of which some escape a busy machine
    row("`gcd`, degree $degree", () -> UVGCD.gcd(p, q), bare_gcd(p, q); calls)
    row("`roots`, degree $degree", () -> UVGCD.roots(p), bare_roots(p); calls)
end
let cubics = reshape(sin.((1:400_000) .^ 2 .% 100_003), 4, :)
    row("`roots_batch`, each of 100,000 cubics", () -> UVGCD.roots_batch(eachcol(cubics)), bare_roots_batch(cubics);
        calls = 1, rounds = 30, problems = size(cubics, 2))
end
@printf("\nThe first `gcd` in a process takes %.2f s, and with a `tol` %.2f s.\n",
        first_call("UVGCD.gcd([0.2, 0.3, 0.1], [0.9, 1.2, 0.3])"), first_call("UVGCD.gcd([0.2, 0.3, 0.1], [0.9, 1.2, 0.3]; tol = 1e-8)"))
