@testset "return types are inferred" begin
    inferred(f, arguments...) = isconcretetype(only(Base.return_types(f, typeof(arguments))))
    for (p, q) in ((P / 2, Q / 2), (P, Q), (Tuple(P .// 3), ComplexF32.(Q)))
        for f in (UVGCD.gcd, UVGCD.distances, UVGCD.lcm, UVGCD.cancel, UVGCD.divide, UVGCD.deconvolve, UVGCD.bezout,
                  UVGCD.partial_fractions, UVGCD.partial_fractions_z, UVGCD.zpk_cancel)
            @test inferred(f, p, q)
        end
        @test inferred(UVGCD.roots, p) && inferred(UVGCD.roots_batch, [p]) && inferred(UVGCD.gcd_batch, [p], [q])
    end
    for f in (UVGCD.ss_cancel, UVGCD.ss_roots, UVGCD.ss_partial_fractions)
        @test inferred(f, ones(2, 2), [1, 2], [1 2]) && inferred(f, im, 1, 1)
    end
    @test inferred(UVGCD.zpk_partial_fractions, P, Q / 2, 1)
    @test inferred(() -> UVGCD.gcd(P, Q, P / 2; tol = :auto, order = :descending, weights = (1, 2, nothing)))
    @test inferred(() -> UVGCD.cancel(P, Q; full_output = Val(true))) && inferred(() -> UVGCD.ss_cancel(1, 1, 1; full_output = Val(true)))

    @test inferred(r -> (r.u, r.v, r.w, r.cofactors, r.degree, r.clear), UVGCD.gcd(P, Q))
    @test inferred(r -> (r.values, r.radii), UVGCD.roots(P)) && inferred(r -> (r.values, r.radii), UVGCD.roots_batch([P]))
    @test inferred(r -> (r.polynomial, r.poles, r(1)), UVGCD.partial_fractions(P, Q)) && inferred(r -> r.quotient, UVGCD.divide(P, Q))
end

@testset "equal results are equal, and hash alike" begin
    for f in (UVGCD.gcd, UVGCD.divide, UVGCD.partial_fractions, (p, q) -> UVGCD.roots(q), (p, q) -> UVGCD.roots_batch([q, [NaN]]),
              (p, q) -> UVGCD.cancel(q, q; full_output = true)[2])
        a, b, other = f(P, Q), f(P, float(Q)), f(P, [5, 6, 1])
        @test a == b && isequal(a, b) && hash(a) == hash(b)
        @test a != other && length(Set([a, b, other])) == 2
    end
    known = UVGCD.roots(P)
    @test length(known.radii) == 2 && known == UVGCD.roots(2P) != UVGCD.gcd(P, Q)
end
