@testset "no tolerance is a judgement, and a number an order" begin
    (num, den), warnings = with_warnings(() -> UVGCD.cancel(HIGH_PASS...))
    @test length(den) == 5 && occursin(r"^declined a common factor of degree \d .* tol = \S+ takes it$", only(warnings))
    @test length(@test_logs(UVGCD.cancel(HIGH_PASS...; tol = 1e-12))[2]) < 5
    @test_logs UVGCD.cancel(HIGH_PASS...; tol = :auto)

    r = @test_logs (:warn, r"declined multiple roots") UVGCD.roots(CROWDED)
    @test r.multiplicities == [1, 1, 1, 1] && !r.clear
    @test length(@test_logs(UVGCD.roots(CROWDED; tol = 1e-12)).values) < 4
    @test length(@test_logs((:warn, r"multiple roots"), UVGCD.partial_fractions(1, CROWDED)).poles) == 4
    @test length(@test_logs((:warn, r"multiple roots"), UVGCD.partial_fractions_z(1, reverse(CROWDED))).poles) == 4
    @test @test_logs((:warn, r"common factor"), UVGCD.gcd(HIGH_PASS...)).degree == 0
    @test length(@test_logs((:warn, r"common factor"), UVGCD.lcm(HIGH_PASS...))) == 9
end

@testset "dust" begin
    num, den = UVGCD.cancel([2, 1, 3e-16], [12, 19, 8, 1])
    @test num ≈ [2, 1] && den ≈ [12, 19, 8, 1]
    @test length(UVGCD.cancel([2, 1, 3e-16], [12, 19, 8, 1]; tol = 1e-12)[1]) == 3
end

@testset "single precision" begin
    p = Float32.(from_roots([0.3, 0.3, 1.7]))
    for form in (p, ComplexF32.(p), Tuple(p), Any[p...], view(p, :))
        @test UVGCD.roots(form).multiplicities == [2, 1]
    end
    @test @test_logs((:warn, r"significant bits"), UVGCD.roots(Float64.(p))).multiplicities == UVGCD.roots(p; tol = 1e-12).multiplicities == [1, 1, 1]
    f, g = Float32.(from_roots([0.3, 1.7])), Float32.(from_roots([0.3, -0.9]))
    @test UVGCD.gcd(f, g) isa UVGCD.GCDResult{Float64}
    @test (UVGCD.gcd(f, g).degree, @test_logs((:warn, r"significant bits"), UVGCD.gcd(f, Float64.(g))).degree) == (1, 0)
    @test UVGCD.gcd(f, [-3, 10]).degree == 1    # whole numbers leave it single
    @test UVGCD.roots((p[1:3]..., 1)).multiplicities == [2, 1]
    @test_logs (:warn, r"tol = \S+ takes it") UVGCD.roots(Float32.(from_roots([2, 2.06, 2.12, 2.18])))
end

@testset ":auto finds the noise" begin
    noisy = from_roots([0.5, 0.5, 0.5, -1, -1, 2]) .* (1 .+ 1e-8 .* sin.(1:7))
    @test UVGCD.roots(noisy; tol = :auto).multiplicities == [2, 3, 1]
    @test UVGCD.partial_fractions(1, noisy; tol = :auto).multiplicities == [2, 3, 1]
    @test length(UVGCD.roots(noisy).values) == 6
end

@testset "clear and lower_bound" begin
    r = UVGCD.gcd(P, Q)
    @test r.clear && 0 < r.lower_bound <= UVGCD.distances(P, Q)[3]
    @test UVGCD.gcd(P, P).lower_bound == Inf
    @test !UVGCD.gcd(HIGH_PASS...; tol = 1e-12).clear
    @test issubset((:clear, :lower_bound), propertynames(r))
    for result in (r, UVGCD.roots(P), UVGCD.partial_fractions(1, P))
        @test occursin("clear = true", repr(result))
    end
    @test occursin("clear = false", repr(UVGCD.roots(CROWDED; tol = 1e-12)))
end
