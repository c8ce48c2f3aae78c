% Run by `make test-mex`, under Octave.
1;

function expect_error(identifier, text, call)
    try
        call();
    catch failure
        assert(failure.identifier, identifier);
        assert(~isempty(strfind(failure.message, text)), failure.message);
        return
    end
    error('no error for "%s"', text);
end

function outputs = solve_vector(header, in, weights)
    in = cellfun(@fliplr, in, 'UniformOutput', false);
    options = {str2double(header{4}), 'Norm', header{5}};
    if strcmp(header{4}, 'auto'), options{1} = 'auto'; end
    if ~strcmp(header{6}, '-1'), options = [options, {'Degree', str2double(header{6})}]; end
    if ~isempty(weights), options = [options, {'Weights', cellfun(@fliplr, weights, 'UniformOutput', false)}]; end
    switch header{3}
        case 'gcd'
            outputs = {fliplr(uvgcd_many(in, options{:}))};
            if numel(in) == 2, assert(fliplr(uvgcd(in{:}, options{:})), outputs{1}); end
        case 'distances'
            outputs = {uvgcd_distances(in, options{2:end})};
        case 'lcm'
            outputs = {fliplr(uvgcd_lcm(in, options{:}))};
        case 'cancel'
            [num, den] = uvgcd_cancel(in{:}, options{:});
            outputs = {fliplr(num), fliplr(den)};
        case 'roots'
            [z, m] = uvgcd_roots(in{:}, options{:});
            outputs = {z.', m.'};
        case 'partial_fractions'
            [r, p, k, e] = uvgcd_partial_fractions(in{:}, options{:});
            last = [e(2:end) == 1; true];
            outputs = {p(last).', e(last).', r.', [fliplr(k), zeros(1, isempty(k))]};
    end
end

function test_vectors(root)
    blocks = regexp(fileread(fullfile(root, 'tests', 'vectors.txt')), '\ncase [^\n]*(\n[iwo][^\n]*)*', 'match');
    assert(numel(blocks) > 30);
    for block = blocks
        lines = strsplit(strtrim(block{1}), newline);
        header = strsplit(lines{1});
        data = struct('in', {{}}, 'weights', {{}}, 'out', {{}});
        for line = lines(2:end)
            words = strsplit(line{1});
            parts = cellfun(@(word) str2double(strsplit([word ',0'], ',')), words(2:end), 'UniformOutput', false);
            data.(words{1}){end + 1} = cellfun(@(x) x(1) + 1i * x(2), parts);
        end
        outputs = solve_vector(header, data.in, data.weights);
        for i = 1:numel(data.out)
            want = data.out{i};
            assert(size(outputs{i}), size(want));
            assert(all(abs(outputs{i} - want) <= str2double(header{7}) * (abs(want) + (want == 0))), header{2});
        end
    end
end

function test_forms_of_input(~)
    f = [1 3 2];
    for form = {f, f.', single(f), int8(f), uint64(f), sparse(f), sparse(f.'), complex(f), [0 -0 f]}
        [u, v, w, res, cond] = uvgcd(form{1}, [1 4 3], 1e-10);
        assert({u, v, w, res}, {[1 1], [1 2], [1 3], 0});
        assert(cond > 1 && cond < 10);
    end
    assert(uvgcd(1:2, 2:2:4, []), [1 2]);
    assert(uvgcd([true true], sparse([1i 1i])), [1 1]);
    [~, ~, ~, res] = uvgcd([1 2 1 2], [1 -3 1 -3], 'Degree', 1, 'Complex', true);
    assert(res < 1e-15);
    [r, p, k] = uvgcd_partial_fractions([2 4], 2);
    assert({r, p, k}, {zeros(0, 1), zeros(0, 1), [1 2]});
end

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
    expect_error('uvgcd:tolerance', 'needs a number', @() uvgcd_roots(f, 'auto'));
    expect_error('uvgcd:degree', 'from 0 to 2', @() uvgcd(f, f, 'Degree', 3));
    expect_error('uvgcd:degree', 'whole number', @() uvgcd(f, f, 'Degree', -1));
    expect_error('uvgcd:option', 'name-value', @() uvgcd(f, f, 1e-9, 'Speed', 3));
    expect_error('uvgcd:option', 'Norm must', @() uvgcd(f, f, 'Norm', 'max'));
    expect_error('uvgcd:weights', 'Weights{2}', @() uvgcd(f, f, 'Weights', {1, [1 1]}));
    expect_error('uvgcd:weights', 'f(3) has weight 0', @() uvgcd(f, f, 'Weights', {[1 1 0], []}));
    expect_error('uvgcd:memory', 'budget is 500', @() uvgcd(f, f, 'MemoryLimit', 500));
    expect_error('uvgcd:range', 'range', @() uvgcd_roots([1e300 1e-300]));
end

function test_batch(~)
    F = [num2cell((1:1030).' * [0.1 0.3 0.2], 2); {[1 1i]; [1 NaN]; 'x'}];
    G = [repmat({[1 4 3]}, 1030, 1); {[1 0 1]; 1; 1}];
    output = evalc('[u, v, w, res, cond, errors] = uvgcd_batch(F, G, ''Progress'', @(done, total) fprintf(''%d/%d '', done, total));');
    assert(output, '1024/1033 1033/1033 ');
    for i = [1 7 1025 1031]
        [alone{1:5}] = uvgcd(F{i}, G{i});
        assert({u{i}, v{i}, w{i}, res(i), cond(i)}, alone);
    end
    assert(find(isnan(res)).', [1032 1033]);
    assert({errors{1032}.message, errors{1033}.identifier}, {'F{1032}(2) is NaN', 'uvgcd:type'});
    assert(uvgcd_batch([1 3 2; 1 3 2], [1 4 3; 1 7 12], 'Threads', 1), {[1 1]; 1});
    expect_error('uvgcd:tolerance', 'tol is -1', @() uvgcd_batch({1}, {1}, -1));
end

function test_clearing_and_system(~)
    for round = 1:5
        assert(uvgcd([1 3 2], [1 4 3]), [1 1]);
        clear mex
        clear -f uvgcd_mex
        assert(system('true'), 0);
    end
end

function test_agreement_with_the_header(root)
    limit = regexp(fileread(fullfile(root, 'tests', 'abi.txt')), 'UVGCD_MAX_DEGREE (\d+)', 'tokens', 'once');
    longest = [zeros(1, str2double(limit{1})), 1];
    assert(uvgcd(longest, 1), 1);
    expect_error('uvgcd:tooLarge', limit{1}, @() uvgcd([0 longest], 1));
end

folder = fileparts(fileparts(mfilename('fullpath')));
addpath(folder);
tests = {@test_vectors, @test_forms_of_input, @test_bad_input, @test_batch, @test_agreement_with_the_header, ...
    @test_clearing_and_system};
for i = 1:numel(tests)
    tests{i}(fullfile(folder, '..', '..'));
end
fprintf('mex: %d passed, 0 failed\n', numel(tests));
