function test_operations(~)
check_algebra();
check_expansions();
check_interval();
check_bases();
end

function check_algebra()
for degree = 0:2
    [~, den] = uvgcd_cancel(poly([1 2.001 5]), poly(1:4), 'Degree', degree);
    expect_equal(numel(den), 5 - degree);
end

[num, den, ~, report] = uvgcd_cancel(poly([0.5 0.5 -1 0]), poly([0.5 0.5 -2 -3 0]));
expect_equal({num, den, report.removed, report.distance, report.clear}, {[1 1], [1 5 6], [0; 0.5; 0.5], 0, true}, 1e-13);

quotient = 2 + sin(1:60); % long division would multiply the error by 30 at each step
[q, res] = uvgcd_divide(conv([1 30], quotient), [1 30]);
expect_equal({q, res}, {quotient, 0}, 1e-13);
[q, res] = uvgcd_divide([1 0 1], [1 0], 'Norm', 'absolute');
expect_equal({q, res, uvgcd_divide([1 0 1], [1 1i])}, {[1 0], 1, [1 -1i]}, 1e-14);

[x, y] = uvgcd_bezout([1 0 -1], 1, poly([-1 -2 -3]));
expect_equal({x, y}, {[1 6], [12 12]}, 1e-13);
for c = {{}, {[]}, {[], 1e-9}}
    [x, y] = uvgcd_bezout([1 3 2], [1 4 3], c{1}{:});
    expect_equal({x, y}, {-1, 1}, 1e-13);
end
end

function check_expansions()
[b, a] = deal([1 -2 0.5 3 1 2], poly([0.5 0.5 -0.25 + 0.5i]));
x = [0.3 + 1i, 2; -1, 4i];
[r, p, k] = uvgcd_partial_fractions(b, a);
expect_equal(uvgcd_evaluate(r, p, k, x), polyval(b, x) ./ polyval(a, x), 1e-12);
assert(~isfinite(uvgcd_evaluate(r, p, k, p(1))));
expect_equal({uvgcd_evaluate(r, p, k, zeros(0, 3)), uvgcd_evaluate([], [], [2 1], 3)}, {zeros(0, 3), 7});
expect_equal(uvgcd_evaluate([1; 2], [-1; -1], [], [0 1]), [3 1], 1e-15);

% The impulse response is the sum of the terms' own.
[r, p, k, e] = uvgcd_residuez(b, a);
impulse = [1, zeros(1, 19)];
response = filter(k, 1, impulse);
for i = 1:numel(r)
    response = response + filter(r(i), poly(repmat(p(i), 1, e(i))), impulse);
end
expect_equal({e, response}, {[1; 1; 2], filter(b, a, impulse)}, 1e-10);
expect_equal(uvgcd_evaluatez(r, p, k, x), polyval(fliplr(b), 1 ./ x) ./ polyval(fliplr(a), 1 ./ x), 1e-11);
[r, p, k] = uvgcd_residuez([3 -0.5], [1 -1 0.25]);
expect_equal({r, p, k, uvgcd_evaluatez(r, p, k, 1)}, {[1; 2], [0.5; 0.5], [], 10}, 1e-14);
end

function check_interval()
p = conv(poly([-2 0.5 0.5 1 3]), [1 0 1]);
[z, m] = uvgcd_roots(p, 'Interval', [0 1]);
expect_equal({z, m}, {[0.5; 1], [2; 1]}, 1e-13);
expect_equal({uvgcd_roots(p, 'Interval', single([-Inf; 0])), uvgcd_roots(p, 'Interval', [4 Inf])}, {-2, zeros(0, 1)}, 1e-13);
end

function check_bases()
expect_equal(uvgcd_roots([zeros(1, 50), 1], 'Basis', 'chebyshev'), cos((99:-2:1).' * pi / 100), 1e-13);
expect_equal(uvgcd_roots([-1 3], 'Basis', 'Bernstein'), 0.25, 1e-15);
chebyshev = @(f, x) sum(f .* cos((0:numel(f) - 1) * acos(x)));
bernstein = @(f, t) sum(arrayfun(@(i) f(i + 1) * nchoosek(numel(f) - 1, i) * t^i * (1 - t)^(numel(f) - 1 - i), 0:numel(f) - 1));
% (x - 1/2)(x + 1) and (x - 1/2)(x - 2), in each basis
for example = {'chebyshev', chebyshev, [0 0.5 0.5], [1.5 -2.5 0.5]; 'bernstein', bernstein, [-0.5 -0.25 1], [1 -0.25 -0.5]}.'
    [basis, at, f, g] = example{:};
    [u, v] = uvgcd(f, g, 'Basis', basis);
    expect_equal([numel(u), at(u, 0.5), at(u, 0.3) * at(v, 0.3)], [2, 0, at(f, 0.3)], 1e-13);
    [num, den] = uvgcd_cancel(f, g, 'Basis', basis);
    expect_equal([numel(den), at(num, 0.3) / at(den, 0.3)], [2, 1.3 / -1.7], 1e-13);
    l = uvgcd_lcm({f, g}, 'Basis', basis);
    expect_equal([numel(l), at(l, 0.3) / at(l, 0)], [4, -0.2 * 1.3 * -1.7], 1e-13);
    expect_equal(uvgcd_distances({f, g}, 'Basis', basis) < 1e-14, [true true false]);
    expect_equal(uvgcd_batch(f, g, 'Basis', basis), {u});
end
end
