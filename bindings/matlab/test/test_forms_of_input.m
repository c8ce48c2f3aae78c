function test_forms_of_input(root)
f = [1 3 2];
for form = {f, f.', single(f), int8(f), uint64(f), sparse(f), sparse(f.'), complex(f), complex(single(f)), [0 -0 f]}
    [u, v, w, res, cond] = uvgcd(form{1}, [1 4 3], 1e-10);
    expect_equal({u, v, w, res}, {[1 1], [1 2], [1 3], 0});
    assert(cond > 1 && cond < 10);
end
expect_equal(uvgcd(single([1, 2 + 1i, 2i]), [1, 3 + 1i, 3i]), [1 1i]);
expect_equal(uvgcd(1:2, 2:2:4, []), [1 2]);
expect_equal(uvgcd([true true], sparse([1i 1i])), [1 1]);
[~, ~, ~, res] = uvgcd([1 2 1 2], [1 -3 1 -3], 'Degree', 1, 'Complex', true);
assert(res < 1e-15);
[r, p, k] = uvgcd_partial_fractions([2 4], 2);
expect_equal({r, p, k}, {zeros(0, 1), zeros(0, 1), [1 2]});

limit = regexp(fileread(fullfile(root, 'tests', 'abi.txt')), 'UVGCD_MAX_DEGREE (\d+)', 'tokens', 'once');
longest = [zeros(1, str2double(limit{1})), 1];
expect_equal(uvgcd(longest, 1), 1);
expect_error('uvgcd:tooLarge', limit{1}, @() uvgcd([0 longest], 1));
end
