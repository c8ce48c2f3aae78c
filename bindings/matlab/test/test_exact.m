function test_exact(~)
n = 2^27;
neighbours = int64([1, -2 * n, n^2]) - int64([0 0 1]); % its nearest doubles have the double root n
for p = {neighbours, neighbours.', {'1', '-268435456', '18014398509481983'}, {'1/7'; ' -0x10000000/7'; '18014398509481983/7'}}
    [z, m, res, ~, verdict, radii] = uvgcd_roots(p{1});
    expect_equal({z, m, res, double(verdict.clear)}, {[n - 1; n + 1], [1; 1], 0, 1});
    assert(all(radii < 1e-15), 'the radii are wide');
    [~, m, ~, ~, ~, radii] = uvgcd_roots(p{1}, 1e-12);
    expect_equal({m, radii}, {2, 1}, 1e-12);
end
[Z, ~, ~, ~, ~, ~, radii] = uvgcd_roots_batch([neighbours; int64([0 1 -2]); int64([0 0 0])]);
assert(isequaln(Z, [n - 1, n + 1; 2, NaN; NaN, NaN]) && isequal(isnan(radii), isnan(Z)), 'the batch differs');
expect_equal(uvgcd([1, intmax('uint64')], {'1', '18446744073709551615'}), [1, 2^64]);
expect_equal(uvgcd([1, intmin('int64')], {'1', '-9223372036854775807'}), 1);

% One inexact number makes the problem inexact.
p = {'1', '-9007199254740993'};
near = [2^10, -2^50 - 1];
degrees = cellfun(@numel, {uvgcd(p, [0.5, -2^52]), uvgcd(p, [0.5, -2^52], 'exact'), ...
    uvgcd(near, single([1, -2^40])), uvgcd(near, [1, -2^40])}) - 1;
expect_equal(degrees, [1 0 1 0]);
u = uvgcd_batch({p, near, near}, {[0.5, -2^52], single([1, -2^40]), [1, -2^40]});
expect_equal(cellfun(@numel, u) - 1, [1; 1; 0]);

expect_error('uvgcd:syntax', 'p(1) is empty', @() uvgcd_roots({'', '1', '1'}));
expect_error('uvgcd:syntax', 'p(1) is empty', @() uvgcd_roots({''}));
expect_error('uvgcd:syntax', 'p(2) is no number', @() uvgcd_roots({'1', '1,5'}));
expect_error('uvgcd:syntax', 'g(2) is "x"', @() uvgcd([1 1], {'1', 'x'}));
expect_error('uvgcd:notFinite', 'p(1) is "1/0"', @() uvgcd_roots({'1/0', '1'}));
expect_error('uvgcd:tooLarge', 'p(2) is past the limit', @() uvgcd_roots({'1', '1e999999999'}));
expect_error('uvgcd:type', 'matrix', @() uvgcd_roots({'1', '2'; '3', '4'}));
expect_error('uvgcd:tolerance', 'no exact form', @() uvgcd_bezout([1 1], [1 2], [], 'exact'));
[~, ~, ~, ~, errors] = uvgcd_roots_batch({{'1', '1/0'}, {'1', '1/2'}});
assert(strncmp(errors{1}.message, 'P{1}(2) is', 10) && isempty(errors{2}), 'the batch does not name its failure');
end
