@testset "gcd_batch" begin
    f, g = Float32.(from_roots([0.3, 1.7])), Float32.(from_roots([0.3, -0.9]))
    ps, qs = Any[[P .* i for i in 1:1100]; [[im, 1], f, f, [NaN], "x"]], Any[fill(Q, 1100); [[1, 0, 1], g, Float64.(g), Q, Q]]
    reports = []
    results = UVGCD.gcd_batch(ps, qs; progress = (done, total) -> push!(reports, (done, total)))
    @test all(results[i] == UVGCD.gcd(ps[i], qs[i]) for i in 1:1103)
    @test results[1104].msg == "ps[1104][1] is NaN" && results[1105].msg == "ps[1105] is a String; it must be a vector of numbers"
    @test reports == [(1024, 1105), (1105, 1105)]
    @test [r.degree for r in UVGCD.gcd_batch(eachcol([P Q]), eachcol([Q Q]); threads = 1)] == [1, 2]
    @test isempty(UVGCD.gcd_batch([], []))
    @test only(UVGCD.gcd_batch([[]], [[]])).msg == "ps[1] has no coefficients"

    results = UVGCD.gcd_batch([P, [1, 1]], [Q, Q]; degree = 2)
    @test results[1] == UVGCD.gcd(P, Q; degree = 2) && occursin("from 0 to 1", results[2].msg)
end

@testset "roots_batch" begin
    ps = Any[[[1, 2, 1], [NaN], Float32.(from_roots([0.3, 0.3, 1.7])), [5], [im, 1], [], nothing]; [sin.(i .* (1:5)) for i in 1:1100]]
    batch = UVGCD.roots_batch(ps)
    bad = [2, 6, 7]
    @test length(batch) == 1107 && sort(collect(keys(batch.errors))) == findall(isnan, batch.distances) == bad
    @test batch[2].msg == "ps[2][1] is NaN" && batch[6].msg == "ps[6] has no coefficients" && batch[7] isa ArgumentError
    alone = UVGCD.roots.(ps[setdiff(1:end, bad)])
    @test batch[setdiff(1:end, bad)] == alone
    @test batch.values == reduce(vcat, [r.values for r in alone]) && batch.multiplicities[1:4] == [2, 2, 1, 1]
    @test batch.offsets[1:9] == [1, 2, 2, 4, 4, 5, 5, 5, 9] && batch.offsets[end] == length(batch.values) + 1
    @test_throws BoundsError batch[1108]
    @test occursin("clear = true", repr("text/plain", UVGCD.roots_batch([P])))

    @test UVGCD.roots_batch(eachcol([P Q]); interval = (-2.5, 0)).values ≈ [-2, -1, -1]
    @test isempty(UVGCD.roots_batch([])) && isempty(UVGCD.roots_batch([[1]]).values)
    @test_throws DomainError UVGCD.roots_batch(ps; progress = (done, total) -> throw(DomainError(done)))
end

@testset "a batch of doubles, over several calls" begin
    ps = [k % 1000 == 0 ? from_roots([0.3, 0.3, k / 7]) : k == 33_001 ? [1, NaN] : sin.(k .* (1:2+k%3)) for k in 1:33_100]
    batch, some = UVGCD.roots_batch(ps), [1:3; 999:1001; 32_767:32_770; 33_000; 33_002; 33_100]
    @test batch[some] == UVGCD.roots.(ps[some]) && batch[33_001].msg == "ps[33001][2] is NaN"
    @test length(batch.values) == length(batch.multiplicities) == sum(length, ps) - length(ps) - 33 - 1
    @test batch[33_000].radii == UVGCD.roots(ps[33_000]).radii
    @test UVGCD.roots_batch(ps[1:3000]; progress = (done, total) -> nothing) == batch[1:3000]
    @test UVGCD.gcd_batch([[0.5, 1]], [[0.5im, 1im]]) == [UVGCD.gcd([0.5, 1], [0.5im, 1im])]
end

@testset "a batch warns once" begin
    ps = [[P]; fill(CROWDED, 2); fill(Q, 1100); [CROWDED]]
    batch = @test_logs (:warn, r"^3 of 1104 problems are ambiguous, the first being problem 2: declined") UVGCD.roots_batch(ps)
    @test findall(!, batch.clear) == [2, 3, 1104]
    @test_logs (:warn, r"^2 of 3 problems are ambiguous, the first being problem 2") UVGCD.roots_batch(Any[P, complex(CROWDED), CROWDED])
    @test_logs UVGCD.roots_batch(ps; tol = 1e-12)
    @test_logs (:warn, r"^2 of 2 .* common factor") UVGCD.gcd_batch(fill(HIGH_PASS[1], 2), fill(HIGH_PASS[2], 2))
end
