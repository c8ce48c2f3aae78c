function test_defaults(~)
[num, den, crowded] = ambiguous();
id = 'uvgcd:ambiguous';

% No tolerance is a judgement, and a number an order.
for none = {{}, {[]}}
    [~, kept, verdict] = expect_warning(id, '^declined a common factor of degree \d at .* tol = 1e-12 takes it$', ...
        @() uvgcd_cancel(num, den, none{1}{:}));
    assert(numel(kept) == 5 && ~verdict.clear && verdict.declined > 0 && verdict.declinedDistance <= 1e-12);
end
[~, reduced] = expect_warning('', '', @() uvgcd_cancel(num, den, 1e-12));
expect_equal(numel(reduced), 5 - verdict.declined);
expect_warning('', '', @() uvgcd_cancel(num, den, 'auto'));
expect_equal(expect_warning(id, 'common factor', @() uvgcd(num, den)), 1);
expect_equal(numel(expect_warning(id, 'common factor', @() uvgcd_lcm({num, den}))), 9);
expect_equal(expect_warning(id, 'multiple roots', @() uvgcd_roots(crowded)), [2; 2.001; 2.002; 2.003], 1e-5);
assert(numel(expect_warning('', '', @() uvgcd_roots(crowded, 1e-12))) < 4);
for expand = {@uvgcd_partial_fractions, @uvgcd_residuez}
    [~, ~, ~, e] = expect_warning(id, 'multiple roots', @() expand{1}(1, crowded));
    expect_equal(e, ones(4, 1));
end

% Dust
expect_equal(uvgcd_cancel([3e-16 1 2], [1 8 19 12]), [1 2], 1e-14);
expect_equal(numel(uvgcd_cancel([3e-16 1 2], [1 8 19 12], 1e-12)), 3);

% Single precision counts where every input has it, or is whole.
p = single(poly([0.3 0.3 1.7]));
expect_equal(cellfun(@numel, {uvgcd_roots(p), uvgcd_roots(double(p)), uvgcd_roots(p, 1e-12)}), [2 3 3]);
[f, g] = deal(single(poly([0.3 1.7])), single(poly([0.3 -0.9])));
expect_equal({uvgcd(f, g), uvgcd(f, double(g)), class(uvgcd(f, g))}, {[1 -0.3], 1, 'double'}, 1e-6);
f = single(poly([3 1.7]));
whole = poly([3 -2]);
expect_equal({uvgcd(f, whole), uvgcd(int8(whole), f), uvgcd(complex(f), {'1', '-3'}), uvgcd_batch(f, whole), uvgcd_batch({whole}, {f})}, ...
    {[1 -3], [1 -3], [1 -3], {[1 -3]}, {[1 -3]}}, 1e-6);
expect_warning(id, 'tol = 1e-6 takes it', @() uvgcd_roots(single(poly([2 2.06 2.12 2.18]))));

% 'auto' finds the noise.
noisy = poly([0.5 0.5 0.5 -1 -1 2]) .* (1 + 1e-8 * sin(7:-1:1));
[~, m] = uvgcd_roots(noisy, 'auto');
[~, ~, ~, e] = uvgcd_partial_fractions(1, noisy, 'auto');
expect_equal({m, e, numel(uvgcd_roots(noisy))}, {[2; 3; 1], [1; 2; 1; 2; 3; 1], 6});

% The verdict
[~, ~, ~, ~, ~, verdict] = uvgcd([1 3 2], [1 4 3]);
d = uvgcd_distances({[1 3 2], [1 4 3]});
assert(islogical(verdict.clear) && verdict.clear && verdict.lowerBound > 0 && verdict.lowerBound <= d(3));
assert(~isempty(strfind(evalc('disp(verdict)'), 'clear'))); %#ok<STREMP>
[~, ~, ~, ~, verdict] = uvgcd_many({[1 3 2], [1 3 2]});
expect_equal(verdict.lowerBound, Inf);
end
