@testset "exact types keep their digits" begin
    n = 2^27
    neighbours = [n^2 - 1, -2n, 1]    # its nearest doubles have the double root n
    for p in (neighbours, Tuple(neighbours), Int128.(neighbours), neighbours .// 7, neighbours .* big(10)^5000,
              neighbours .* (1 // 3 + im), Any[n^2 - 1, -2.0n, big(1.0)], Any[UInt64(n^2 - 1), Int32(-2n), true])
        for r in (UVGCD.roots(p), UVGCD.roots_batch(Any[[1.5, 1], p])[2])
            @test (r.values, r.clear, r.distance) == ([n - 1, n + 1], true, 0) && maximum(r.radii) < 1e-15
        end
    end
    rounded = UVGCD.roots(neighbours; tol = 1e-12)
    @test rounded.multiplicities == [2] && rounded.radii ≈ [1]
    @test UVGCD.roots([typemin(Int), 1]).values == [2.0^63]
end

@testset "one inexact number makes the problem inexact" begin
    p = [-(2^53 + 1), 1]
    @test UVGCD.gcd(p, [-2^53, 1]).degree == UVGCD.gcd(p, [-2^53, 1]; weights = (nothing, nothing)).degree == 0
    @test UVGCD.gcd(p, [-2.0^53, 1]).degree == UVGCD.gcd(p, [-2^52, 0.5]).degree == 1
    @test UVGCD.gcd(p, [-2^52, 0.5]; tol = :exact).degree == 0
    @test [r.degree for r in UVGCD.gcd_batch(fill([-2^50 - 1, 2^10], 2), Any[[-2.0^40, 1], Float32[-2^40, 1]])] == [0, 1]
end

@testset "long floats are rounded, and a warning says so" begin
    wilkinson = from_roots(big.(1:20))
    @test UVGCD.roots(wilkinson).values == 1:20
    r, warnings = with_warnings(() -> UVGCD.roots(BigFloat.(wilkinson)))
    @test occursin("Digits were dropped", only(warnings))
    @test all(r.radii .>= abs.(r.values .- (1:20))) && 1e-5 < maximum(r.radii) < 1e-2
    @test endswith(only(with_warnings(() -> UVGCD.roots(Float64.(wilkinson)))[2]), "takes it")
    @test UVGCD.roots(BigFloat.(wilkinson); tol = :exact).values == UVGCD.roots(Float64.(wilkinson); tol = :exact).values
end

@testset "a tolerance that long floats cannot honour" begin
    p = from_roots([big"0.1", big"0.1" + 1e-20])
    @test !@test_logs((:warn, r"cannot be honoured"), UVGCD.roots(p; tol = 1e-60)).clear
    @test_logs UVGCD.roots(BigFloat[2, 3, 1]; tol = 1e-60)
end

@testset "floats among long integers" begin
    @test UVGCD.roots(Any[-(2^53 + 1), 1.0]).distance == 0 && UVGCD.gcd(Any[-(2^53 + 1), 1.0], [-2^53, 1]).degree == 0
    @test UVGCD.gcd(Any[-(2^53 + 1), 0.5], [-2^54, 1]).degree == 1
    @test UVGCD.gcd(Any[-(2^53 + 1), 0.5], [-2^54, 1]; tol = :exact).degree == 0
    @test UVGCD.roots(Any[1 // 3, -0.0, -0.75 + 0im]).values ≈ [-2 / 3, 2 / 3]
    @test UVGCD.roots(Any[1 // big(2)^1074, -5e-324]; tol = :exact).values == [1]
end

@testset "bad exact input" begin
    for (p, text) in ([1, big(10)^100_001] => "p[2] is past the limit of 100000 digits", [1 // 3, 1 // 0] => "p[2] is infinite",
                      fill(big(1) << 330_000, 10^5) => "digits in all", [big(10)^400, 1] => "a root lies beyond the range",
                      Any[2^60, nothing] => "p[2] is a Nothing", Any[2^60, NaN] => "p[2] is NaN")
        @test occursin(text, message(() -> UVGCD.roots(p)))
        @test occursin(text, message(() -> UVGCD.roots(p; tol = :exact)))
    end
    @test occursin("no exact form", message(() -> UVGCD.bezout(P, Q; tol = :exact)))
end

@testset "radii are of the data as it was" begin
    p = ComplexF64[0.25 - 2.0^-50, -1, 1]
    r, batch = UVGCD.roots(p), UVGCD.roots_batch([p, [NaN], p])
    p .= 1
    @test [r.radii; batch.radii] ≈ fill(2.0^-25, 3) rtol = 1e-6
    @test UVGCD.RootsResult([1], [2], 0, 1, true).radii == [Inf] && !occursin("source", repr(r))
end
