function run_julia(program; environment...)
    command = `$(Base.julia_cmd()) --startup-file=no --project=$PROJECT -e $program`
    return withenv(() -> read(command, String), (string(k) => v for (k, v) in environment)...)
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

Sys.islinux() && @testset "too little address space is an error, not an abort" begin
    @test occursin("ulimit -v", run_julia(raw"""
        using UVGCD
        used = parse(UInt64, match(r"VmSize:\s*(\d+)", read("/proc/self/status", String))[1]) * 1024
        RLIMIT_AS = 9
        ccall(:setrlimit, Cint, (Cint, Ptr{UInt64}), RLIMIT_AS, fill(used + 500_000_000, 2))
        try UVGCD.gcd(1:2, 1:2) catch failure; print(failure.msg) end
        """))
end
