frozen = shared_lines("abi.txt")

frozen === nothing || @testset "agreement with the header" begin
    for (type, name) in ((UVGCD.COptions, "options"), (UVGCD.CInfo, "info"), (UVGCD.CError, "error"), (UVGCD.CProgress, "progress"),
                         (UVGCD.CVerdict, "verdict"), (UVGCD.CWarning, "warning"), (UVGCD.CReport, "report"))
        ours = ["field uvgcd_$name $(fieldname(type, i)) $(fieldoffset(type, i)) $(sizeof(fieldtype(type, i)))" for i in 1:fieldcount(type)]
        @test ours == filter(startswith("field uvgcd_$name "), frozen)
    end
    for name in (:VERSION_MAJOR, :MAX_DEGREE, :ANY_DEGREE, :FLAG_AUTO_TOL, :FLAG_COMPLEX, :FLAG_LITERAL_TOL, :FLAG_REAL_ARRAYS,
                 :FLAG_EXACT, :PRECISION_DOUBLE, :PRECISION_SINGLE, :PRECISION_LONG, :MAX_TOTAL_DIGITS, :MAX_STATES,
                 :OK, :ERROR_MEMORY, :ERROR_FORKED, :ERROR_BATCH, :ERROR_INTERNAL)
        @test "number UVGCD_$name $(getfield(UVGCD, name))" in frozen
    end
    @test all("number UVGCD_NORM_$(uppercase(string(name))) $value" in frozen for (name, value) in pairs(UVGCD.NORMS))
    @test all("number UVGCD_BASIS_$(uppercase(string(name))) $value" in frozen for (name, value) in pairs(UVGCD.BASES))
    @test all("number UVGCD_TIME_$(uppercase(string(name))) $value" in frozen for (name, value) in pairs(UVGCD.TIMES))
    version = VersionNumber(match(r"version = \"(.*)\"", read(joinpath(PROJECT, "Project.toml"), String))[1])
    @test ccall(UVGCD.symbol(:uvgcd_version), Int32, ()) == 10000version.major + 100version.minor + version.patch
    @test (UVGCD.VERSION_MAJOR, UVGCD.VERSION_MINOR) == (version.major, version.minor)
end

@testset "Base is left alone" begin
    @test UVGCD.gcd !== Base.gcd && UVGCD.lcm !== Base.lcm && names(UVGCD) == [:UVGCD]
    @test startswith(repr(UVGCD.gcd(P, Q)), "GCDResult(u = [1.0, 1.0], ")
end

@testset "results made without a verdict claim nothing" begin
    for r in (UVGCD.GCDResult([1.0], [[2.0], [3.0]], 0.0, 1.0), UVGCD.GCDResult{Float64}([1], [[2], [3]], 0, 1))
        @test (r.w, r.clear, r.lower_bound) == ([3], false, 0)
    end
    @test !UVGCD.RootsResult([1], [2], 0, 1).clear
    for r in (UVGCD.PartialFractions([1.0 + 0im], [1], [[4.0 + 0im]], [0.0]),
              UVGCD.PartialFractions{Float64}([1], [1], [[4]], [0]))
        @test !r.clear && r(3) == 2
    end
end
