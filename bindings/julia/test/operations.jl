sum_of(p, q) = [get(p, i, 0) + get(q, i, 0) for i in 1:max(length(p), length(q))]
value(p, x) = sum(c * x^(i - 1) for (i, c) in enumerate(p))
chebyshev(p, x) = sum(c * cos((i - 1) * acos(x)) for (i, c) in enumerate(p))
bernstein(p, t) = sum(c * binomial(length(p) - 1, i - 1) * t^(i - 1) * (1 - t)^(length(p) - i) for (i, c) in enumerate(p))

@testset "cancel with a degree" begin
    num, den = from_roots([1, 2.001, 5]), from_roots([1, 2, 3, 4])
    @test [length(UVGCD.cancel(num, den; degree)[2]) for degree in 0:2] == [5, 4, 3]
end

@testset "divide" begin
    quotient = sin.(1:60)
    r = UVGCD.divide(product([30, 1], quotient), [30, 1]) # long division would multiply the error by 30 at each step
    @test r isa UVGCD.Division{Float64} && isapprox(r.quotient, quotient; rtol = 1e-13) && r.distance < 1e-14
    r = UVGCD.divide([1, 0, 1], [0, 1]; norm = :absolute)
    @test r.quotient ≈ [0, 1] && r.distance ≈ 1
    @test UVGCD.divide([1, 0, 1], [im, 1]).quotient ≈ [-im, 1]
end

@testset "bezout" begin
    for (p, q, c, want) in ((P, Q, nothing, [1, 1]), ([-1, 0, 1], [2, 1], [6, 11, 6, 1], [6, 11, 6, 1]),
                            ([im, 1], [2, 1], nothing, [1]), (P, Q, [im, im], [im, im]))
        x, y = UVGCD.bezout(p, q, c)
        @test maximum(abs, sum_of(sum_of(product(p, x), product(q, y)), -want)) < 1e-13
        @test length(y) <= length(p) - length(UVGCD.gcd(p, q).u)
    end
    @test UVGCD.bezout(P, Q) isa Tuple{Vector{Float64},Vector{Float64}}
end

@testset "expansions and their values" begin
    num, den = [1, -2, 0.5, 3, 1, 2], from_roots([0.5, 0.5, -0.25 + 0.5im])
    points = [0.3+im 2; -1 4im]
    expansion = UVGCD.partial_fractions(num, den)
    @test expansion(points) ≈ value.(Ref(num), points) ./ value.(Ref(den), points)
    @test expansion(2) === expansion(points)[1, 2] && expansion.(points) == expansion(points)
    @test !isfinite(expansion(expansion.poles[1])) && isempty(expansion(Float64[]))
    @test UVGCD.partial_fractions([2, 4], 2)(3) == 7

    filter = UVGCD.partial_fractions_z(num, reverse(den))
    @test filter.inverse_powers && filter.multiplicities == [1, 2] && filter.poles ≈ [-0.25 + 0.5im, 0.5]
    @test filter(points) ≈ value.(Ref(num), 1 ./ points) ./ value.(Ref(reverse(den)), 1 ./ points)
    @test only(UVGCD.partial_fractions_z([3, -0.5], [1, -1, 0.25]).residues) ≈ [1, 2]
end

@testset "interval" begin
    p = product(from_roots([-2, 0.5, 0.5, 1, 3]), [1, 0, 1])
    r = UVGCD.roots(p; interval = (0, 1))
    @test r.values ≈ [0.5, 1] && r.multiplicities == [2, 1]
    @test UVGCD.roots(p; interval = [-Inf, 0]).values ≈ [-2]
    @test isempty(UVGCD.roots(p; interval = (4, Inf)).values)
end

@testset "basis" begin
    @test UVGCD.roots([zeros(50); 1]; basis = :chebyshev).values ≈ cos.((99:-2:1) .* (pi / 100)) rtol = 1e-13
    @test UVGCD.roots([-1, 3]; basis = :bernstein).values ≈ [0.25]
    # (x - 1/2)(x + 1) and (x - 1/2)(x - 2), in each basis
    for (basis, at, p, q) in ((:chebyshev, chebyshev, [0, 0.5, 0.5], [1.5, -2.5, 0.5]),
                              (:bernstein, bernstein, [-0.5, -0.25, 1], [1, -0.25, -0.5]))
        r, (num, den), multiple = UVGCD.gcd(p, q; basis), UVGCD.cancel(p, q; basis), UVGCD.lcm(p, q; basis)
        @test r.degree == 1 && abs(at(r.u, 0.5)) < 1e-14 && at(r.u, 0.3) * at(r.v, 0.3) ≈ at(p, 0.3)
        @test length(den) == 2 && at(num, 0.3) / at(den, 0.3) ≈ 1.3 / -1.7
        @test length(multiple) == 4 && at(multiple, 0.3) / at(multiple, 0) ≈ -0.2 * 1.3 * -1.7
        @test (UVGCD.distances(p, q; basis) .< 1e-14) == [true, true, false]
        @test only(UVGCD.gcd_batch([p], [q]; basis)) == r
    end
end
