using Polynomials: ChebyshevT, FactoredPolynomial, ImmutablePolynomial, LaurentPolynomial, Polynomial,
                   SparsePolynomial, coeffs

@testset "a $kind comes back as one" for kind in (Polynomial, ChebyshevT)
    s = kind([0.0, 1.0], :s)
    p, q = (s - 0.3) * (s + 0.6) * (s - 0.9), 2 * (s - 0.3) * (s - 0.1)
    Same = typeof(p)
    r = @inferred UVGCD.gcd(p, q)
    @test r isa UVGCD.GCDResult{Same} && r.degree == 1 && r.u * r.v ≈ p && r.u * r.w ≈ q
    @test UVGCD.gcd(p, q; order = :descending) == r == only(UVGCD.gcd_batch([p], [q]))
    @test UVGCD.roots((@inferred UVGCD.lcm(p, q))::Same).values ≈ [-0.6, 0.1, 0.3, 0.9]
    @test (UVGCD.distances(p, q) .< 1e-14) == [true, true, false]
    @test (@inferred UVGCD.divide(p, r.u)).quotient::Same ≈ r.v && UVGCD.deconvolve(p, r.u)[1]::Same ≈ r.v
    x, y = (@inferred UVGCD.bezout(p, q, r.u))::Tuple{Same,Same}
    @test (p * x + q * y)(0.7) ≈ r.u(0.7)

    found = @inferred UVGCD.roots(p)
    @test found.values ≈ [-0.6, 0.3, 0.9] && maximum(found.radii) < 1e-14
    @test UVGCD.roots_batch([p])[1] == found && UVGCD.roots_batch([p]).radii == found.radii

    ratio = @inferred UVGCD.cancel(p // q)
    @test ratio isa typeof(p // q) && length(coeffs(denominator(ratio))) == 2 && ratio(0.7) ≈ p(0.7) / q(0.7)
    @test UVGCD.cancel(p, q) == (numerator(ratio), denominator(ratio))
    @test (@inferred UVGCD.cancel(p // q; full_output = Val(true)))[2].removed ≈ [0.3]
    f = @inferred UVGCD.partial_fractions(p // q)
    @test f.polynomial isa Same && f.poles ≈ [0.1, 0.3] && f(0.7) ≈ p(0.7) / q(0.7)

    @test UVGCD.gcd(zero(p), q).degree == 2 && UVGCD.gcd(zero(p), q).v::Same == zero(p) == UVGCD.lcm(zero(p), q)::Same
    @test UVGCD.cancel(zero(p), q) == (zero(p), one(p)) && iszero(UVGCD.cancel(zero(p) // q))
    @test UVGCD.partial_fractions(one(p), q)(0.7) ≈ 1 / q(0.7)
    @test startswith(message(() -> UVGCD.roots(zero(p))), "p is zero")
end

@testset "other kinds of polynomial, and mixtures" begin
    for p in (ImmutablePolynomial(P), SparsePolynomial(P), LaurentPolynomial(P), FactoredPolynomial(Dict(-1.0 => 1, -2.0 => 1)), P)
        @test UVGCD.gcd(p, Polynomial(Q)).u::Polynomial{Float64,:x} == Polynomial([1, 1])
    end
    @test UVGCD.roots(LaurentPolynomial([1, 1], 2)).multiplicities == [1, 2]
    @test UVGCD.gcd(Polynomial(P), reverse(Q); order = :descending).w == Polynomial([3, 1])
    @test UVGCD.gcd(Polynomial([im, 1]), Polynomial([1, 0, 1])).u::Polynomial{ComplexF64,:x} == Polynomial([im, 1])
    @test UVGCD.roots(Polynomial([2^54 - 1, -2^28, 1] .// 7)).values == [2^27 - 1, 2^27 + 1]
    @test UVGCD.roots(Polynomial(Float32.(from_roots([0.3, 0.3, 1.7])))).multiplicities == [2, 1]

    series = ChebyshevT([1.5, -2.5, 0.5])    # (x - 1/2)(x - 2)
    for r in (UVGCD.gcd(Polynomial([-0.5, 0.5, 1]), series), UVGCD.gcd([-0.5, 0.5, 1], series), UVGCD.gcd([0, 0.5, 0.5], series; basis = :chebyshev))
        @test r.u::ChebyshevT{Float64,:x} ≈ ChebyshevT([-0.5, 1]) && r.v ≈ ChebyshevT([1.0, 1])
    end
    @test UVGCD.roots(ChebyshevT([zeros(100); 1])).values ≈ cos.((199:-2:1) .* (pi / 200)) rtol = 1e-13
    @test UVGCD.roots_batch(Any[series, Polynomial(P), Q]).values ≈ [0.5, 2, -2, -1, -3, -1]
end

@testset "bad polynomial objects" begin
    p = Polynomial(P)
    for (call, text) in ((() -> UVGCD.gcd(p, Polynomial(Q, :s))) => "q is a polynomial in s, and the first is in x",
                         (() -> UVGCD.roots(LaurentPolynomial([1, 2], -1))) => "p has negative powers",
                         (() -> UVGCD.roots(SparsePolynomial(Dict(10^12 => 1.0)))) => "limit is 1000000",
                         (() -> UVGCD.roots(Polynomial([1, NaN, 1]))) => "coeffs(p)[2] is NaN",
                         (() -> UVGCD.divide(ChebyshevT([1, NaN, 1]), p)) => "coeffs(p)[2] is NaN",
                         (() -> UVGCD.roots(p; basis = :chebyshev)) => "has its own",
                         (() -> UVGCD.partial_fractions(1, ChebyshevT(Q); tol = :exact)) => "cannot be :exact",
                         (() -> UVGCD.roots(p // Polynomial(Q))) => "pass `numerator(p)` or `denominator(p)`")
        @test_throws ArgumentError call()
        @test occursin(text, message(call))
    end
end
