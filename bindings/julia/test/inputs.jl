@testset "forms of input" begin
    for p in ((2, 3, 1.0), Float32.(P), Int8.(P), big.(P), P .// 1, sparse(P), P', reshape(P, 3, 1), Any[2, 3.0, true],
              view([2.0, 9, 3, 9, 1], 1:2:5), view([1, 3, 2], 3:-1:1), [P; 0; -0.0])
        r = UVGCD.gcd(p, Q)
        @test r isa UVGCD.GCDResult{Float64} && (r.degree, r.u, r.v, r.w) == (1, [1, 1], [2, 1], [3, 1])
    end
    @test UVGCD.gcd(1:2, 2.0:2:4).u == [0.5, 1]
    @test UVGCD.gcd(0, Q).u == Q
    z = ComplexF64[9, 2, 3, 1]
    for p in (z[2:4], view(z, 2:4), view(reverse(z), 3:-1:1), Complex{Int}.(P))
        @test UVGCD.gcd(p, Q) isa UVGCD.GCDResult{ComplexF64} && UVGCD.gcd(p, Q).v == [2, 1]
    end
    @test UVGCD.Problem((z, P), ("p", "q"), UVGCD.Settings()).inputs[1].numbers === z    # it is not copied
    @test UVGCD.gcd(complex([2, 1, 2, 1]), [-3, 1, -3, 1]; degree = 1).distance < 1e-15
end

@testset "bad input" begin
    for (q, text) in ([1, NaN] => "q[2] is NaN", [] => "q has no coefficients", "12" => "q is a String",
                      [1 2; 3 4] => "not a matrix", [1, missing] => "q[2] is a Missing", 1:10^12 => "limit is degree",
                      [big(10)^400, 1] => "q[1] is out of the range", [big(1) // big(10)^400, 1] => "q[1] is out of the range")
        @test_throws ArgumentError UVGCD.gcd(P / 4, q)    # which is not exact, so that q is rounded
        @test occursin(text, message(() -> UVGCD.gcd(P / 4, q)))
    end
    for (keyword, text) in ((:tol => -1) => "tol is -1", (:tol => "x") => "tol is \"x\"", (:norm => :max) => "norm is :max",
                            (:degree => -1) => "degree is -1", (:degree => 3) => "from 0 to 2", (:memory_limit => 500) => "budget is 500",
                            (:weights => [1]) => "one entry for each", (:weights => (1, [1, 0, 1])) => "q[2] has weight 0")
        @test occursin(text, message(() -> UVGCD.gcd(P, Q; [keyword]...)))
    end
    @test startswith(message(() -> UVGCD.cancel(P, [0])), "den is zero")
end

@testset "with no extension, a polynomial of Polynomials.jl is told to pass its coeffs" begin
    package = Module(:Polynomials)    # a stand-in
    p = Core.eval(package, :(struct Polynomial{T} coeffs::Vector{T} end; Polynomial($P)))
    @test endswith(message(() -> UVGCD.gcd(Q, p)), "so pass `coeffs(convert(Polynomial, q))`")
    @test endswith(UVGCD.roots_batch([P, p])[2].msg, "so pass `coeffs(convert(Polynomial, ps[2]))`")
    @test endswith(message(() -> UVGCD.gcd(P, sin)), "it must be a vector of numbers")
end

@testset "bad input to each operation" begin
    for (call, text) in (
        (() -> UVGCD.gcd(P, Q; basis = :legendre)) => "basis is :legendre",
        (() -> UVGCD.gcd(P, Q; basis = "chebyshev")) => "basis is \"chebyshev\"",
        (() -> UVGCD.gcd(P, Q; norm = missing)) => "norm is missing",
        (() -> UVGCD.gcd(P, Q; order = :down)) => "order is :down",
        (() -> UVGCD.cancel(P, Q; full_output = 1)) => "full_output is 1",
        (() -> UVGCD.gcd(P, Q; tol = NaN)) => "tol is NaN",
        (() -> UVGCD.gcd(P, Q; weights = :none)) => "one entry for each",
        (() -> UVGCD.gcd(P, Q, [1, Inf])) => "more[1][2] is infinite",
        (() -> UVGCD.distances(P, [NaN]; basis = :bernstein)) => "q[1] is NaN",
        (() -> UVGCD.lcm(P, [])) => "q has no coefficients",
        (() -> UVGCD.cancel(P, Q; degree = 3)) => "from 0 to 2",
        (() -> UVGCD.divide(P, [0, 0])) => "u is zero",
        (() -> UVGCD.divide([NaN], Q)) => "p[1] is NaN",
        (() -> UVGCD.bezout(P, Q, [1])) => "divi",
        (() -> UVGCD.bezout(P, Q, [1, NaN])) => "c[2] is NaN",
        (() -> UVGCD.bezout(P, Q, [])) => "c has no coefficients",
        (() -> UVGCD.bezout(P, Q, "1")) => "c is a String",
        (() -> UVGCD.bezout(0, 0)) => "zero",
        (() -> UVGCD.roots([0])) => "p is zero",
        (() -> UVGCD.roots(P; interval = 1)) => "two real numbers",
        (() -> UVGCD.roots(P; interval = (0, 1, 2))) => "two real numbers",
        (() -> UVGCD.roots(P; interval = (0, 1im))) => "two real numbers",
        (() -> UVGCD.roots(P; interval = (1, 0))) => "interval",
        (() -> UVGCD.roots(P; interval = (NaN, 0))) => "interval",
        (() -> UVGCD.partial_fractions(P, [0])) => "den is zero",
        (() -> UVGCD.partial_fractions_z(P, [0, 1])) => "a[1] ",
        (() -> UVGCD.PartialFractions{Float64}([1], [2], [[1]], [0.0])(0)) => "that many residues",
        (() -> UVGCD.PartialFractions{Float64}([1, 2], [1], [[1]], [0.0])(0)) => "each pole",
        (() -> UVGCD.gcd_batch([P], [Q, Q])) => "each needs a partner",
        (() -> UVGCD.gcd_batch([P Q], [Q Q])) => "eachcol(ps)",
        (() -> UVGCD.gcd_batch([P], [Q]; tol = -1)) => "tol is -1",
        (() -> UVGCD.gcd_batch([], []; threads = 0)) => "threads is 0",
        (() -> UVGCD.roots_batch(nothing)) => "collection of polynomials",
        (() -> UVGCD.roots_batch(P)) => "collection of polynomials",
        (() -> UVGCD.roots_batch([P]; interval = (1, 0))) => "interval",
    )
        @test_throws ArgumentError call()
        @test occursin(text, message(call))
    end
end

@testset "inputs are left as they were" begin
    p, q = ComplexF64.(P), ComplexF64.(Q)
    for operation in (UVGCD.gcd, UVGCD.lcm, UVGCD.cancel, UVGCD.divide, UVGCD.bezout, UVGCD.partial_fractions_z)
        operation(p, q)
        @test (p, q) == (P, Q)
    end
end
