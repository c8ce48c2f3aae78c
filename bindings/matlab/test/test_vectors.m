function test_vectors(root)
% Runs tests/vectors.txt, whose first lines give its format.
text = strrep(fileread(fullfile(root, 'tests', 'vectors.txt')), sprintf('\r'), '');
blocks = regexp(text, '\ncase [^\n]*(\n[^\n]+)*', 'match');
assert(numel(blocks) > 30 && numel(blocks) == numel(regexp(text, '\ncase ')), 'some cases were not read');
failures = '';
for block = blocks
    vector = read_vector(block{1});
    try
        check_vector(vector);
    catch failure
        failures = sprintf('%s\n  %s: %s', failures, vector.name, failure.message);
    end
end
assert(isempty(failures), '%s', failures);
end

function vector = read_vector(block)
lines = strsplit(strtrim(block), newline);
vector = cell2struct(strsplit(lines{1}), {'keyword', 'name', 'operation', 'tol', 'norm', 'degree', 'error'}, 2);
[vector.in, vector.weights, vector.out, vector.single, vector.interval, vector.verdict, vector.lower_bound, vector.radii] = deal({});
vector.basis = 'power';
for line = lines(2:end)
    words = strsplit(strtrim(line{1}));
    if strcmp(words{1}, 'basis')
        vector.basis = words{2};
    elseif strcmp(words{1}, 'text')
        vector.in{end + 1} = strrep(regexprep(words(2:end), ',(.*)', '+$1i'), '+-', '-');
    elseif ~strcmp(words{1}, '#')
        vector.(words{1}){end + 1} = reshape(cellfun(@read_number, words(2:end)), 1, []);
    end
end
end

function x = read_number(word)
parts = str2double(strsplit([word ',0'], ','));
x = parts(1) + 1i * parts(2);
end

function options = options_of(vector, order)
options = {'Norm', vector.norm};
if ~any(strcmp(vector.operation, {'distances', 'divide'}))
    switch vector.tol
        case {'auto', 'exact'}
            options = [{vector.tol}, options];
        case 'none'
        otherwise
            options = [{str2double(vector.tol)}, options];
    end
end
if ~strcmp(vector.degree, '-1'), options = [options, {'Degree', str2double(vector.degree)}]; end
if ~strcmp(vector.basis, 'power'), options = [options, {'Basis', vector.basis}]; end
if ~isempty(vector.interval), options = [options, {'Interval', vector.interval{1}}]; end
if ~isempty(vector.weights), options = [options, {'Weights', cellfun(order, vector.weights, 'UniformOutput', false)}]; end
end

function check_vector(vector)
order = @fliplr;
if ~strcmp(vector.basis, 'power') || strcmp(vector.operation(end - 1:end), '_z')
    order = @(f) f;
end
in = cellfun(order, vector.in, 'UniformOutput', false);
if ~isempty(vector.single)
    in = cellfun(@single, in, 'UniformOutput', false);
end
options = options_of(vector, order);
identifier = '';
if ~isempty(vector.verdict) && vector.verdict{1}(2) > 0
    identifier = 'uvgcd:ambiguous';
end
checked = @(call) expect_warning(identifier, 'declined', call);

switch vector.operation
    case 'gcd'
        [u, cofactors, res, cond, verdict] = checked(@() uvgcd_many(in, options{:}));
        outputs = {order(u)};
        if numel(in) == 2
            [pair{1:6}] = checked(@() uvgcd(in{:}, options{:}));
            assert(isequal(pair, [{u}, cofactors, {res, cond, verdict}]), 'uvgcd differs from uvgcd_many');
        end
        if numel(in) == 2 && isempty(vector.weights)
            lists = in;
            lists(cellfun(@iscell, in)) = num2cell(in(cellfun(@iscell, in)));
            [batch{1:7}] = checked(@() uvgcd_batch(lists{:}, options{:}));
            assert(isequal([batch{1:3}, batch([4 5 7])], pair), 'the batch differs');
        end
    case 'distances'
        outputs = {checked(@() uvgcd_distances(in, options{:}))};
    case 'lcm'
        [l, verdict] = checked(@() uvgcd_lcm(in, options{:}));
        outputs = {order(l)};
    case 'cancel'
        [num, den, verdict] = checked(@() uvgcd_cancel(in{:}, options{:}));
        outputs = {order(num), order(den)};
    case 'divide'
        [q, res] = checked(@() uvgcd_divide(in{:}, options{:}));
        outputs = {order(q), res};
    case 'bezout'
        in{4} = []; % and so c is [] if there is none
        [x, y, verdict] = checked(@() uvgcd_bezout(in{1:3}, options{:}));
        outputs = {order(x), order(y)};
    case 'roots'
        [z, m, res, cond, verdict, radii] = checked(@() uvgcd_roots(in{:}, options{:}));
        outputs = {z.', m.'};
        [batch{1:7}] = checked(@() uvgcd_roots_batch(in, options{:}));
        assert(isequal(batch([1:4, 6, 7]), {{z}, {m}, res, cond, verdict, {radii}}), 'the batch differs');
        if ~isempty(vector.radii)
            assert(issorted([vector.radii{1}(1), max(radii), vector.radii{1}(2)]), 'the largest radius is %g', max(radii));
        end
    case {'partial_fractions', 'partial_fractions_z', 'evaluate', 'evaluate_z'}
        [expand, evaluate] = deal(@uvgcd_partial_fractions, @uvgcd_evaluate);
        if vector.operation(end) == 'z'
            [expand, evaluate] = deal(@uvgcd_residuez, @uvgcd_evaluatez);
        end
        [r, p, k, e, verdict] = checked(@() expand(in{1:2}, options{:}));
        last = diff([e; 1]) <= 0;
        outputs = {reshape(p(last), 1, []), reshape(e(last), 1, []), r.', [order(k), zeros(1, double(isempty(k)))]};
        if numel(in) == 3
            outputs = {evaluate(r, p, k, vector.in{3})};
        end
end
expect_equal(outputs, vector.out, str2double(vector.error));
if ~isempty(vector.verdict)
    expect_equal([verdict.clear, verdict.declined], vector.verdict{1});
end
if ~isempty(vector.lower_bound)
    assert(issorted([vector.lower_bound{1}(1), verdict.lowerBound, vector.lower_bound{1}(2)]), ...
        'the lower bound is %g', verdict.lowerBound);
end
end
