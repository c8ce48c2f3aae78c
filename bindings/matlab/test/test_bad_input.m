function test_bad_input(~)
f = [1 3 2];
expect_error('uvgcd:notFinite', 'g(1) is NaN', @() uvgcd(f, [NaN 1 1]));
expect_error('uvgcd:notFinite', 'polys{3}(2) is infinite', @() uvgcd_many({f, f, [1 Inf]}));
expect_error('uvgcd:empty', 'f has no coefficients', @() uvgcd([], f));
expect_error('uvgcd:empty', '2 polynomials are needed', @() uvgcd_lcm({}));
expect_error('uvgcd:type', 'g is a char', @() uvgcd(f, 'abc'));
expect_error('uvgcd:type', 'g is a cell', @() uvgcd(f, {1, 2}));
expect_error('uvgcd:type', 'matrix', @() uvgcd(f, eye(2)));
expect_error('uvgcd:type', 'cell array', @() uvgcd_distances(f));
expect_error('uvgcd:tooLarge', 'limit', @() uvgcd(f, sparse(1e9, 1)));
expect_error('uvgcd:zero', 'den is zero', @() uvgcd_cancel(f, 0));
expect_error('uvgcd:tolerance', 'tol is -1', @() uvgcd(f, f, -1));
expect_error('uvgcd:tolerance', 'tol must', @() uvgcd_roots(f, 'tight'));
expect_error('uvgcd:degree', 'from 0 to 2', @() uvgcd(f, f, 'Degree', 3));
expect_error('uvgcd:degree', 'whole number', @() uvgcd(f, f, 'Degree', -1));
expect_error('uvgcd:option', 'name-value', @() uvgcd(f, f, 1e-9, 'Speed', 3));
expect_error('uvgcd:option', 'Norm must', @() uvgcd(f, f, 'Norm', 'max'));
expect_error('uvgcd:weights', 'Weights{2}', @() uvgcd(f, f, 'Weights', {1, [1 1]}));
expect_error('uvgcd:weights', 'f(3) has weight 0', @() uvgcd(f, f, 'Weights', {[1 1 0], []}));
expect_error('uvgcd:memory', 'budget is 500', @() uvgcd(f, f, 'MemoryLimit', 500));
expect_error('uvgcd:range', 'range', @() uvgcd_roots([1e300 1e-300]));

expect_error('uvgcd:option', 'Basis must', @() uvgcd(f, f, 'Basis', 'legendre'));
expect_error('uvgcd:option', 'Basis must', @() uvgcd(f, f, 'Basis', 2));
expect_error('uvgcd:option', 'name-value', @() uvgcd(f, f, 'Interval', [0 1]));
expect_error('uvgcd:notFinite', 'g(1) is NaN', @() uvgcd(f, [NaN 1 1], 'Basis', 'chebyshev'));
expect_error('uvgcd:type', 'a denominator', @() uvgcd_cancel(f));
expect_error('uvgcd:degree', 'from 0 to 2', @() uvgcd_cancel(f, f, 'Degree', 3));
expect_error('uvgcd:zero', 'u is zero', @() uvgcd_divide(f, [0 0]));
expect_error('uvgcd:option', 'name-value', @() uvgcd_divide(f, f, 1e-9));
expect_error('uvgcd:notDivisible', 'divi', @() uvgcd_bezout(f, [1 4 3], 1));
expect_error('uvgcd:notFinite', 'c(1) is NaN', @() uvgcd_bezout(f, f, [NaN 1]));
expect_error('uvgcd:type', 'c is a char', @() uvgcd_bezout(f, f, 'auto'));
expect_error('uvgcd:zero', 'zero', @() uvgcd_bezout(0, 0));
for interval = {1, [0 1 2], [0 1i], 'ab', {0, 1}}
    expect_error('uvgcd:option', 'Interval must', @() uvgcd_roots(f, 'Interval', interval{1}));
end
expect_error('uvgcd:option', 'interval', @() uvgcd_roots(f, 'Interval', [1 0]));
expect_error('uvgcd:option', 'interval', @() uvgcd_roots(f, 'Interval', [NaN 0]));
expect_error('uvgcd:type', 'a denominator', @() uvgcd_partial_fractions(f));
expect_error('uvgcd:option', 'name-value', @() uvgcd_partial_fractions(f, f, 'Basis', 'chebyshev'));
expect_error('uvgcd:zero', 'a(1) ', @() uvgcd_residuez(f, [0 1 1]));
expect_error('uvgcd:notFinite', 'b(1) is NaN', @() uvgcd_residuez([NaN 1], f));
expect_error('uvgcd:type', 'each needs a partner', @() uvgcd_evaluate([1 2], 1, [], 0));
expect_error('uvgcd:type', 'the points', @() uvgcd_evaluatez(1, 1, [], 'z'));
expect_error('uvgcd:type', 'k is a cell', @() uvgcd_evaluate(1, 1, {}, 0));
expect_error('uvgcd:notFinite', 'p has an entry', @() uvgcd_evaluate(1, NaN, [], 0));
expect_error('uvgcd:tolerance', 'tol is -1', @() uvgcd_batch({1}, {1}, -1));
expect_error('uvgcd:empty', 'each needs a partner', @() uvgcd_batch({1}, {1, 1}));
expect_error('uvgcd:option', 'Progress must', @() uvgcd_batch({1}, {1}, 'Progress', 1));
expect_error('uvgcd:option', 'Threads must', @() uvgcd_roots_batch(f, 'Threads', 0));
expect_error('uvgcd:option', 'interval', @() uvgcd_roots_batch(f, 'Interval', [1 0]));
expect_error('uvgcd:type', 'P must be', @() uvgcd_roots_batch('abc'));
expect_error('uvgcd:type', 'P must be', @() uvgcd_roots_batch(ones(2, 2, 2)));
end
