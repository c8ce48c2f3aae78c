@testset "cancel reports the poles that went" begin
    num, den = from_roots([2.3, 2.3, -1.1]), from_roots([2.3, 2.3, -3.7, -4.1])
    reduced, report = UVGCD.cancel(num, den; full_output = Val(true))
    @test reduced == UVGCD.cancel(num, den) && report.removed ≈ [2.3, 2.3] && report.clear && report.distance < 1e-14
    @test UVGCD.cancel(num, den; full_output = true) == (reduced, report) && UVGCD.cancel(num, den; full_output = false) == reduced
    @test UVGCD.cancel([1, 0, 1], [2, 1, 2, 1]; full_output = true)[2] == UVGCD.CancelReport([-im, im], 0, true)

    near = from_roots([1.001, 5]), from_roots([1, 3])
    @test UVGCD.cancel(near...; tol = 1e-2, full_output = true)[2].distance ≈ UVGCD.gcd(near...; tol = 1e-2).distance
    _, report = @test_logs (:warn, r"declined") UVGCD.cancel(HIGH_PASS...; full_output = true)
    @test isempty(report.removed) && !report.clear
end

@testset "so do the models" begin
    (z, p), report = UVGCD.zpk_cancel([2.0002, -1], [-3, 2]; tol = 1e-3, full_output = Val(true))
    @test (z, p, report.removed) == ([-1], [-3], [2]) && isapprox(report.distance, 1e-4; rtol = 1e-3)

    T = [1 0.3; -0.2 1]
    hidden = T * [-1 0; 0 2] / T, T * [1, 0], [1 1] / T    # the unstable mode is hidden, but for rounding
    for f in (UVGCD.ss_cancel, UVGCD.ss_roots)
        reduced, report = f(hidden...; full_output = Val(true))
        @test reduced == f(hidden...) && report.removed ≈ [2]
    end
end
