using ControlSystemsBase: HeteroStateSpace, SisoZpk, denvec, evalfr, poles, ss, tf, zpk

same_response(a, b) = a.timeevol == b.timeevol && all(evalfr(a, x) ≈ evalfr(b, x) for x in (0.3im, 2 + 1im))

@testset "a tf" begin
    sys = tf([2, 4], [1, 5, 6])
    reduced = @inferred UVGCD.cancel(sys)
    @test reduced == tf([2.0], [1.0, 3.0]) == UVGCD.cancel(sys; order = :ascending) && sys == tf([2, 4], [1, 5, 6])
    @test UVGCD.cancel(tf([1, -0.3], [1, -0.8, 0.15], 0.1)) ≈ tf([1.0], [1, -0.5], 0.1)
    @test UVGCD.cancel(tf(0.0, [1, 2.5])) == tf(0.0) && UVGCD.cancel(tf([1, 1im], [1, 0, 1])) == tf([1], [1, -1im])

    near = tf([1, 2.001], [1, 5, 6])
    @test [length(poles(UVGCD.cancel(near; keywords...))) for keywords in ((), (tol = 1e-3,), (degree = 1,))] == [2, 1, 1]
    @test only(denvec(UVGCD.cancel(near; degree = 1, weights = ([1, 1], Inf)))) ≈ [1, 3]

    both = [sys tf([1.0, -1], [1, 0, -1]); tf(3.0) near]
    reduced, reports = @inferred UVGCD.cancel(both; full_output = Val(true))
    @test same_response(reduced, both) && [report.removed for report in reports] == reshape([[-2], [], [1], []], 2, 2)

    high_pass = tf(reverse.(HIGH_PASS)..., 1.0)
    @test_logs (:warn, r"^declined") UVGCD.cancel(high_pass)
    @test_logs (:warn, r"^sys\[1, 2\] \(and 1 more\): declined") UVGCD.cancel([tf(1.0, 1.0) high_pass high_pass])
    @test message(() -> UVGCD.cancel([sys tf([NaN, 1], [1, 2])])) == "sys[1, 2]: num[1] is NaN"
end

@testset "a zpk" begin
    sys = zpk([-1 + 2im, -1 - 2im, 0.7], [-0.1, -1 + 2im, -1 - 2im, 0.7001], 3.0, 0.5)
    reduced, reports = @inferred UVGCD.cancel(sys; full_output = Val(true))
    @test reduced.matrix[1] isa SisoZpk && poles(reduced) == [-0.1, 0.7001] && same_response(reduced, sys)
    @test only(reports).removed == [-1 - 2im, -1 + 2im]
    @test poles(UVGCD.cancel(sys; tol = 1e-3)) == [-0.1] && poles(UVGCD.cancel(zpk([1], [1, 2], 3))) == [2]
    @test occursin("only a tf", message(() -> UVGCD.cancel(sys; degree = 1)))
end

@testset "an ss" begin
    T = [1 0.3 0; -0.2 1 0.7; 0.5 0.1 1]
    sys = ss(T * [-1 0 0; 0 -2 0; 0 0 3] / T, T * [1 1; 0 1; 0 0], [1 1 1; 0 1 0] / T, [0 0; 0.5 0])
    reduced, reports = @inferred UVGCD.cancel(sys; full_output = Val(true))
    @test same_response(reduced, sys) && length.(denvec(reduced)) == [2 3; 1 2] && reports[1, 2].removed ≈ [3]
    @test UVGCD.cancel(HeteroStateSpace(sys)) == reduced
    @test UVGCD.cancel(ss(0.5, 1, 2, 0, 0.1)) == tf([2.0], [1, -0.5], 0.1) && UVGCD.cancel(ss(2.0)) == tf(2.0)
    @test message(() -> UVGCD.cancel(ss([1 NaN; 0 1], [1, 1], [1 1], 0))) == "A[1, 2] is NaN"
end
