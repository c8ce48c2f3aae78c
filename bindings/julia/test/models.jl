@testset "state-space models" begin
    T = [1 0.3 0; -0.2 1 0.7; 0.5 0.1 1]
    A, B, C, D = T * [-1 0 0; 0.5 -2 0; 0 0 -3] / T, T * [1, 0, 0], [0 1 1; 1 0 0] / T, [0, 0.25]
    response(s) = C * ((s * one(A) - A) \ B) + D
    nums, den = UVGCD.ss_cancel(A, B, C, D; time = :continuous)
    @test length.(nums) == [1, 3] && den ≈ [2, 3, 1] && den isa Vector{Float64}
    @test [evalpoly(2im, num) / evalpoly(2im, den) for num in nums] ≈ response(2im)
    z, p, k = UVGCD.ss_roots(A, B, C[1, :])
    @test isempty(z) && p ≈ [-2, -1] && k ≈ 0.5
    @test UVGCD.ss_partial_fractions(A, B, C[2:2, :], 0.25)(2im) ≈ response(2im)[2]
    @test UVGCD.ss_cancel(2im, 1, 1) == ([[1]], [-2im, 1])
    @test UVGCD.ss_cancel(zeros(0, 0), [], [], 3) == ([[3]], [1])

    @test message(() -> UVGCD.ss_cancel(A, [1, 2], C)) == "B has size 2, and the model needs 3×1"
    @test message(() -> UVGCD.ss_cancel([1 2; NaN 3], [1, 2], [1, 2])) == "A[2, 1] is NaN"
    @test message(() -> UVGCD.ss_cancel(A, [1, 2, Inf], C)) == "B[3] is infinite"
    @test message(() -> UVGCD.ss_cancel(A, B, [1 2 3; NaN 5 6])) == "C[2, 1] is NaN"
    @test message(() -> UVGCD.ss_cancel(A, B, [1 2 missing])) == "C[1, 3] is a Missing, not a number"
    @test message(() -> UVGCD.ss_roots(A, B, C)) == "C has size (2, 3), and the model needs 1×3"
    @test occursin("limit is 500", message(() -> UVGCD.ss_cancel(spzeros(10^5, 10^5), 0, 0)))
    @test occursin(":sampled", message(() -> UVGCD.ss_cancel(A, B, C; time = :discrete)))
end

@testset "a model that coefficients cannot hold is sent to ss_roots" begin
    A, B, C = [i == j ? exp(-1e-4 * i) : 0.0 for i in 1:6, j in 1:6], fill(1e-4, 6), ones(6)
    @test_logs (:warn, r"use UVGCD.ss_roots$") UVGCD.ss_cancel(A, B, C; time = :sampled)
    @test length(@test_logs(UVGCD.ss_roots(A, B, C; time = :sampled))[2]) == 6
end

@testset "zero-pole models" begin
    z, p = [-1.0001, 2 + 1im, 2 - 1im], [2 - 1im, -1, -3, 2 + 1im]
    @test UVGCD.zpk_cancel(z, p) == ([-1.0001], [-1, -3])
    @test UVGCD.zpk_cancel(z, p; tol = 1e-3) == ([], [-3])
    @test UVGCD.zpk_partial_fractions(z, [-1, -1], 4)(0.5im) ≈ 4 * prod(0.5im .- z) / (0.5im + 1)^2
    @test UVGCD.zpk_partial_fractions([1im, 3], [2], 1).polynomial ≈ [-1 - 1im, 1]
    @test message(() -> UVGCD.zpk_cancel([1], [2, Inf])) == "poles[2] is infinite"
    @test message(() -> UVGCD.zpk_partial_fractions([1], [2], NaN)) == "gain is NaN"
end

@testset "deconvolution" begin
    @test UVGCD.deconvolve([0, 1, 3, 2, 0], [1, 2]) == ([0, 1, 1, 0], zeros(5))
    @test UVGCD.deconvolve([1, 2], [1, 2, 3]) == ([], [1, 2])
end
