@testset "descending order is ascending order reversed" begin
    order = :descending
    for (p, q) in ((from_roots([0.3, -2, 5]), 3 .* from_roots([0.3, 0.7])), (from_roots([1 // 3, 2, 0]), from_roots([1 // 3, 5])),
                   (from_roots([0.5im, 2, 3]), from_roots([0.5im, 4])))
        a, b = reverse(p), reverse(q)
        up, down = UVGCD.gcd(p, q), UVGCD.gcd(a, b; order)
        @test (down.degree, down.u, down.cofactors) == (1, reverse(up.u), reverse.(up.cofactors))
        @test UVGCD.gcd_batch([a], [b]; order) == [down]
        @test UVGCD.distances(a, b; order) == UVGCD.distances(p, q)
        @test UVGCD.lcm(a, b; order) == reverse(UVGCD.lcm(p, q))
        @test UVGCD.divide(a, b; order).quotient == reverse(UVGCD.divide(p, q).quotient)
        for f in (UVGCD.cancel, UVGCD.bezout, UVGCD.deconvolve)
            @test f(a, b; order) == reverse.(f(p, q))
        end
        for r in (UVGCD.roots(a; order), UVGCD.roots_batch([a]; order)[1])
            @test r == UVGCD.roots(p) && r.radii == UVGCD.roots(p).radii
        end
        for f in (UVGCD.partial_fractions, UVGCD.partial_fractions_z)
            up, down = f(p, q), f(a, b; order)
            @test (down.polynomial, down.residues, down(2im)) == (reverse(up.polynomial), up.residues, up(2im))
        end
        @test (a, b) == (reverse(p), reverse(q))
    end
    @test UVGCD.ss_cancel([-1 0; 0 -2], [1, 1], [1 1]; order) == ([[2, 3]], [1, 3, 2])
    @test UVGCD.ss_roots(-1, 1, 2; order) == ([], [-1], 2) && UVGCD.ss_partial_fractions(-1, 1, 2, 3; order)(0) ≈ 5
    @test UVGCD.zpk_cancel([1, 2], [3, 1]; order) == ([2], [3])
    f = UVGCD.zpk_partial_fractions([1, 3], [2], 1; order)
    @test f.polynomial ≈ [1, -2] && f(0) ≈ -1.5
end

@testset "weights and errors follow the order" begin
    pinned = UVGCD.gcd([1, 1.1], [1, 0.9]; degree = 1, weights = ([Inf, 1], Inf), order = :descending)
    @test pinned.u .* pinned.v ≈ [1, 0.9]
    @test message(() -> UVGCD.roots([NaN, 1, 2]; order = :descending)) == "p[1] is NaN"
    @test startswith(message(() -> UVGCD.roots([1, missing, 2, 3]; order = :descending)), "p[2] is a Missing")
    @test UVGCD.roots_batch([[NaN, 1, 2]]; order = :descending)[1].msg == "ps[1][1] is NaN"
end
