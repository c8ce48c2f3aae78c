using SparseArrays, Test, UVGCD

const PROJECT = dirname(@__DIR__)
const SHARED = joinpath(PROJECT, "..", "..", "tests")
const P, Q = [2, 3, 1], [3, 4, 1]

function read_cases()
    cases = []
    for words in split.(eachline(joinpath(SHARED, "vectors.txt")))
        (isempty(words) || words[1] == "#") && continue
        if words[1] == "case"
            push!(cases, Dict{String,Any}("header" => words[2:end], "in" => [], "weights" => [], "out" => []))
        else
            numbers = [complex(parse.(Float64, split(word, ","))...) for word in words[2:end]]
            push!(cases[end][words[1]], isreal(numbers) ? real(numbers) : numbers)
        end
    end
    return cases
end

function message(f)
    try
        f()
    catch failure
        return failure.msg
    end
end

bits(r) = (r.u, r.cofactors, r.distance, r.condition)

function run_julia(program; environment...)
    command = `$(Base.julia_cmd()) --startup-file=no --project=$PROJECT -e $program`
    return withenv(() -> read(command, String), (string(k) => v for (k, v) in environment)...)
end

@testset "UVGCD" begin
    @testset "vector $(case["header"][1])" for case in read_cases()
        _, operation, tol, norm, degree, error = case["header"]
        keywords = Dict{Symbol,Any}(:norm => Symbol(norm))
        operation == "distances" || (keywords[:tol] = tol == "auto" ? :auto : parse(Float64, tol))
        degree == "-1" || (keywords[:degree] = parse(Int, degree))
        isempty(case["weights"]) || (keywords[:weights] = case["weights"])
        r = getfield(UVGCD, Symbol(operation))(case["in"]...; keywords...)
        outputs = operation == "gcd" ? [r.u] :
                  operation == "cancel" ? r :
                  operation == "roots" ? [r.values, r.multiplicities] :
                  operation == "partial_fractions" ? [r.poles, r.multiplicities, vcat(r.residues...), r.polynomial] : [r]
        @test collect(length.(outputs)) == length.(case["out"])
        for (got, want) in zip(outputs, case["out"])
            @test all(abs.(got - want) .<= parse(Float64, error) .* ifelse.(want .== 0, 1, abs.(want)))
        end
    end

    @testset "forms of input" begin
        for p in ((2, 3, 1.0), Float32.(P), Int8.(P), big.(P), P .// 1, sparse(P), P', reshape(P, 3, 1), Any[2, 3.0, true],
                  view([2.0, 9, 3, 9, 1], 1:2:5), view([1, 3, 2], 3:-1:1), [P; 0; -0.0])
            r = UVGCD.gcd(p, Q)
            @test r isa UVGCD.GCDResult{Float64} && (r.degree, r.u, r.v, r.w) == (1, [1, 1], [2, 1], [3, 1])
        end
        @test UVGCD.gcd(1:2, 2.0:2:4).u == [0.5, 1]
        @test UVGCD.gcd(0, Q).u == Q
        z = ComplexF64[9, 2, 3, 1]
        for p in (z[2:4], view(z, 2:4), view(reverse(z), 3:-1:1), Complex{Int}.(P))
            @test UVGCD.gcd(p, Q) isa UVGCD.GCDResult{ComplexF64} && UVGCD.gcd(p, Q).v == [2, 1]
        end
        @test UVGCD.Problem((z, view(z, 2:4))).pointers == [pointer(z), pointer(z, 2)]
        @test UVGCD.gcd(complex([2, 1, 2, 1]), [-3, 1, -3, 1]; degree = 1).distance < 1e-15
    end

    @testset "bad input" begin
        for (q, text) in ([1, NaN] => "q[2] is NaN", [] => "q has no coefficients", "12" => "q is a String",
                          [1 2; 3 4] => "not a matrix", [1, missing] => "q[2] is a Missing", 1:10^12 => "limit is degree",
                          [big(10)^400, 1] => "q[1] is out of the range", [big(1) // big(10)^400, 1] => "q[1] is out of the range")
            @test_throws ArgumentError UVGCD.gcd(P, q)
            @test occursin(text, message(() -> UVGCD.gcd(P, q)))
        end
        for (keyword, text) in ((:tol => -1) => "tol is -1", (:tol => "x") => "tol is \"x\"", (:norm => :max) => "norm is :max",
                                (:degree => -1) => "degree is -1", (:degree => 3) => "from 0 to 2", (:memory_limit => 500) => "budget is 500",
                                (:weights => [1]) => "one entry for each", (:weights => (1, [1, 0, 1])) => "q[2] has weight 0")
            @test occursin(text, message(() -> UVGCD.gcd(P, Q; [keyword]...)))
        end
        @test startswith(message(() -> UVGCD.cancel(P, [0])), "den is zero")
    end

    @testset "batch" begin
        ps, qs = Any[[P .* i for i in 1:1100]; [[im, 1], [NaN], "x"]], Any[fill(Q, 1100); [[1, 0, 1], Q, Q]]
        reports = []
        results = UVGCD.gcd_batch(ps, qs; progress = (done, total) -> push!(reports, (done, total)))
        @test all(bits(results[i]) == bits(UVGCD.gcd(ps[i], qs[i])) for i in 1:1101)
        @test results[1102].msg == "ps[1102][1] is NaN" && results[1103] isa ArgumentError
        @test reports == [(1024, 1103), (1103, 1103)]
        @test [r.degree for r in UVGCD.gcd_batch(eachcol([P Q]), eachcol([Q Q]); threads = 1)] == [1, 2]
        @test_throws ArgumentError UVGCD.gcd_batch([P Q], [Q Q])
        @test_throws ArgumentError UVGCD.gcd_batch([P], [Q]; tol = -1)
    end

    @testset "threads" begin
        answers = Vector{Any}(undef, 2000)
        Threads.@threads for i in eachindex(answers)
            answers[i] = i % 5 == 0 ? message(() -> UVGCD.roots([1, NaN])) : bits(UVGCD.gcd(P ./ 7, Q))
        end
        @test unique(answers) == [bits(UVGCD.gcd(P ./ 7, Q)), "p[2] is NaN"]
    end

    @testset "Ctrl-C" begin
        @test "stopped 1" == run_julia("""
            using UVGCD
            Base.exit_on_sigint(false)
            p, q = sin.((1:10^6) .^ 2), cos.((1:10^6) .^ 3 .% 1009)
            UVGCD.gcd([1.0], [1.0])
            run(`sh -c "sleep 2; kill -INT \$(getpid())"`; wait = false)
            try UVGCD.gcd(p, q) catch e; e isa InterruptException && print("stopped ", UVGCD.gcd(1:2, 1:2).degree) end
            """; JULIA_NUM_THREADS = 1)
    end

    @testset "UVGCD_LIBRARY" begin
        program = "using UVGCD; try print(UVGCD.gcd(1:2, 1:2).degree) catch; print(:missing) end"
        mktempdir() do folder
            library = joinpath(folder, "elsewhere.so")
            @test run_julia(program; UVGCD_LIBRARY = library) == "missing"
            cp(UVGCD.Libdl.dlpath(UVGCD.LIBRARY[]), library; follow_symlinks = true)
            @test run_julia(program; UVGCD_LIBRARY = library) == "1"
        end
    end

    @testset "agreement with the header" begin
        frozen = readlines(joinpath(SHARED, "abi.txt"))
        for (type, name) in ((UVGCD.COptions, "options"), (UVGCD.CInfo, "info"), (UVGCD.CError, "error"), (UVGCD.CProgress, "progress"))
            ours = ["field uvgcd_$name $(fieldname(type, i)) $(fieldoffset(type, i)) $(sizeof(fieldtype(type, i)))" for i in 1:fieldcount(type)]
            @test ours == filter(startswith("field uvgcd_$name "), frozen)
        end
        for name in (:VERSION_MAJOR, :MAX_DEGREE, :ANY_DEGREE, :FLAG_AUTO_TOL, :FLAG_COMPLEX, :OK, :ERROR_MEMORY, :ERROR_FORKED, :ERROR_BATCH, :ERROR_INTERNAL)
            @test "number UVGCD_$name $(getfield(UVGCD, name))" in frozen
        end
        @test all("number UVGCD_NORM_$(uppercase(string(name))) $value" in frozen for (name, value) in pairs(UVGCD.NORMS))
    end

    @testset "Base is left alone" begin
        @test UVGCD.gcd !== Base.gcd && UVGCD.lcm !== Base.lcm && names(UVGCD) == [:UVGCD]
        @test startswith(repr(UVGCD.gcd(P, Q)), "GCDResult(u = [1.0, 1.0], ")
    end
end
