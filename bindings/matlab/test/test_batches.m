function test_batches(~)
check_pairs();
check_roots();
check_warnings();
end

function check_pairs()
[f, g] = deal(single(poly([0.3 1.7])), single(poly([0.3 -0.9])));
F = [num2cell((1:1030).' * [0.1 0.3 0.2], 2); {[1 1i]; f; f; [1 NaN]; 'x'}];
G = [repmat({[1 4 3]}, 1030, 1); {[1 0 1]; g; double(g); 1; 1}];
[u, v, w, res, cond, errors, verdict] = uvgcd_batch(F, G);
for i = [1 7 1025 1031:1033]
    [alone{1:6}] = uvgcd(F{i}, G{i});
    expect_equal({u{i}, v{i}, w{i}, res(i), cond(i), verdict.clear(i), verdict.lowerBound(i)}, ...
        [alone(1:5), {alone{6}.clear, alone{6}.lowerBound}]);
end
expect_equal(find(isnan(res)), [1034; 1035]);
expect_equal({errors{1034}.message, errors{1035}.identifier}, {'F{1034}(2) is NaN', 'uvgcd:type'});
progress = @(done, total) fprintf('%d/%d ', done, total); %#ok<NASGU>
expect_equal(evalc('uvgcd_batch(F(1:1030), G(1:1030), ''Progress'', progress);'), '1024/1030 1030/1030 ');
expect_equal(uvgcd_batch([1 3 2; 1 3 2], [1 4 3; 1 7 12], 'Threads', 1), {[1 1]; 1});
expect_equal({uvgcd_batch(f, g), uvgcd_batch({}, {})}, {{uvgcd(f, g)}, cell(0, 1)});

[u, ~, ~, ~, ~, errors] = uvgcd_batch({[1 3 2], [1 1]}, [1 4 3; 1 4 3], 'Degree', 2);
expect_equal({u{1}, errors{2}.identifier}, {uvgcd([1 3 2], [1 4 3], 'Degree', 2), 'uvgcd:degree'});
end

function check_roots()
P = [0 0 1 2 1; 1 NaN 0 0 0; 0 0 0 0 5; 0 0 0 1 1i; sin((1:1100).' * (1:5))];
[Z, M, res, cond, errors, verdict] = uvgcd_roots_batch(P);
expect_equal({size(Z), find(isnan(res)), errors{2}.message, Z(2, :)}, {[1104 4], 2, 'P{2}(2) is NaN', NaN(1, 4)});
for i = [1 3 4 5 1024 1025 1104]
    [z, m, alone{1:3}] = uvgcd_roots(P(i, :));
    rest = zeros(1, 4 - numel(z));
    expect_equal({Z(i, :), M(i, :), res(i), cond(i), verdict.clear(i)}, {[z.', NaN * rest], [m.', rest], alone{1:2}, alone{3}.clear});
end

P = {[1 2 1], single(poly([0.3 0.3 1.7])), 5, [], 'x', [1; 1i]};
[Z, M, ~, ~, errors] = uvgcd_roots_batch(P);
none = zeros(0, 1);
expect_equal({Z, M}, {{-1; uvgcd_roots(P{2}); none; none; none; -1i}, {2; [2; 1]; none; none; none; 1}});
expect_equal({errors{4}.identifier, errors{5}.identifier}, {'uvgcd:empty', 'uvgcd:type'});

expect_equal(uvgcd_roots_batch(sparse([1 3 2; 1 4 3]), 'Interval', [-2.5 0]), [-2 -1; -1 NaN], 1e-14);
expect_equal({uvgcd_roots_batch([1 -3 2]), uvgcd_roots_batch([1 -3; 2 1; 0 1])}, {[1 2], [3; -0.5; NaN]}, 1e-14);
expect_equal({uvgcd_roots_batch([1; 2]), uvgcd_roots_batch(7), uvgcd_roots_batch({7})}, {zeros(2, 0), zeros(1, 0), {none}});
expect_equal({uvgcd_roots_batch(zeros(0, 3)), uvgcd_roots_batch({})}, {zeros(0, 2), cell(0, 1)});
expect_error('test:stop', 'at 1', @() uvgcd_roots_batch([1 1], 'Progress', @(done, total) error('test:stop', 'at %d', done)));
end

function check_warnings()
expect_warning('uvgcd:batch', '^2 pairs failed, the first being pair 2: G\{2\}', @() uvgcd_batch([1; 1; 1], [1; NaN; Inf]));
expect_warning('uvgcd:batch', '^1 polynomials failed', @() uvgcd_roots_batch([1 1; 0 0]));

[num, den, crowded] = ambiguous();
P = [poly(1:4); crowded; crowded; repmat(poly(1:4), 1100, 1); crowded];
[~, ~, ~, ~, ~, verdict] = expect_warning('uvgcd:ambiguous', '^3 of 1104 problems are ambiguous, the first being problem 2: declined', ...
    @() uvgcd_roots_batch(P));
expect_equal(find(~verdict.clear), [2; 3; 1104]);
expect_warning('', '', @() uvgcd_roots_batch(P, 1e-12));
expect_warning('uvgcd:ambiguous', '^2 of 2 .* common factor', @() uvgcd_batch([num; num], [den; den]));
end
