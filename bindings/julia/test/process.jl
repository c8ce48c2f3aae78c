function run_julia(program; environment...)
    command = `$(Base.julia_cmd()) --startup-file=no --project=$PROJECT -e $program`
    return withenv(() -> read(command, String), (string(k) => v for (k, v) in environment)...)
end

@testset "threads" begin
    answers = Vector{Any}(undef, 2000)
    Threads.@threads for i in eachindex(answers)
        answers[i] = i % 5 == 0 ? message(() -> UVGCD.roots([1, NaN])) : UVGCD.gcd(P ./ 7, Q)
    end
    @test unique(answers) == [UVGCD.gcd(P ./ 7, Q), "p[2] is NaN"]
end

# Presses Ctrl-C once a long call is under way, and prints what the expression threw.
interrupted(expression, threads) = run_julia("""
    using UVGCD
    Base.exit_on_sigint(false)
    p, q = sin.((1:10^6) .^ 2), cos.((1:10^6) .^ 3 .% 1009)
    solve(p, q) = $expression
    solve([1.0], [1.0])
    ccall(:alarm, Cuint, (Cuint,), 120)    # ends a process that never answers
    run(`sh -c "(sleep 2; kill -INT \$(getpid())) &"`)
    try solve(p, q) catch e; print(typeof(e isa TaskFailedException ? e.task.exception : e)) end
    GC.gc()
    print(" ", UVGCD.gcd([2, 3, 1], [3, 4, 1]).degree)
    """; JULIA_NUM_THREADS = threads)

Sys.isunix() && @testset "Ctrl-C" begin
    @test interrupted("UVGCD.gcd(p, q)", 2) == "InterruptException 1"
    @test interrupted("fetch(Threads.@spawn UVGCD.gcd(p, q))", 1) == "InterruptException 1"
    # With an interactive thread, the call runs on another while that one sleeps.
    VERSION >= v"1.12" && @test interrupted("fetch(Threads.@spawn UVGCD.gcd(p, q))", "1,1") == "InterruptException 1"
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

Sys.islinux() && @testset "too little address space is an error, not an abort" begin
    @test occursin("ulimit -v", run_julia(raw"""
        using UVGCD
        used = parse(UInt64, match(r"VmSize:\s*(\d+)", read("/proc/self/status", String))[1]) * 1024
        RLIMIT_AS = 9
        ccall(:setrlimit, Cint, (Cint, Ptr{UInt64}), RLIMIT_AS, fill(used + 500_000_000, 2))
        try UVGCD.gcd(1:2, 1:2) catch failure; print(failure.msg) end
        """))
end
