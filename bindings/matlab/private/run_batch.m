function [outputs, res, cond, errors, verdict] = run_batch(operation, lists, names, options, want_errors)
%RUN_BATCH Run 'gcd' or 'roots' on each problem of a batch.
%   LISTS has a cell array or a matrix for each argument, and NAMES their names. OUTPUTS has a
%   row for each call of the gateway: the indices of its problems, and then its own outputs.
%   Unless the caller wants ERRORS, failures bring a warning.
lists = cellfun(@as_list, lists, names, 'UniformOutput', false);
total = size(lists{1}, 1);
if size(lists{end}, 1) ~= total
    error('uvgcd:empty', '%s has %d polynomials and %s has %d; each needs a partner', ...
        names{1}, total, names{end}, size(lists{end}, 1));
end

options.quiet = true;
outputs = cell(0, 3);
[res, cond, verdict] = deal(zeros(total, 1), zeros(total, 1), blank_verdict([total, 1]));
[warnings, warned] = deal([], []);
for first = 1:1024:total
    part = first:min(first + 1023, total);
    [rows, texts, singles] = cellfun(@(list) read(list(part, :), options), lists, 'UniformOutput', false);
    texts = [texts{:}];
    has_text = any(cellfun('isclass', texts, 'char'), 2);
    kinds = [has_text, singles{:}] * 2.^(0:numel(lists)).';
    for kind = unique(kinds).' % a call has one precision for each argument
        chosen = kinds == kind;
        members = part(chosen);
        [polys, counts] = cellfun(@(list) pack(list(chosen, :)), rows, 'UniformOutput', false);
        own = options;
        own.counts = [counts{:}];
        if any(has_text(chosen))
            own.text = texts(chosen, :).';
        end
        [notice, verdicts, res(members), cond(members), found, sizes] = gateway([operation '_batch'], polys, names, own);
        for field = fieldnames(verdicts).'
            verdict.(field{1})(members) = verdicts.(field{1});
        end
        outputs(end + 1, :) = {members, found, sizes}; %#ok<AGROW>
        if ~isempty(notice)
            [warnings, warned] = deal([warnings, notice], [warned, members(notice.item)]);
        end
    end
    if isfield(options, 'progress') && ~isempty(options.progress)
        options.progress(part(end), total);
    end
end

failed = find(isnan(res));
errors = cell(total, 1);
if want_errors
    errors(failed) = arrayfun(@(i) failure_of(operation, lists, names, options, i), failed, 'UniformOutput', false);
elseif ~isempty(failed)
    failure = failure_of(operation, lists, names, options, failed(1));
    nouns = {'polynomial', 'pair'};
    warning('uvgcd:batch', '%d %ss failed, the first being %s %d: %s', ...
        numel(failed), nouns{numel(lists)}, nouns{numel(lists)}, failed(1), failure.message);
end
if ~isempty(warned)
    [first, i] = min(warned);
    warn(sprintf('%d of %d problems are ambiguous, the first being problem %d: ', sum([warnings.count]), total, first), warnings(i));
end
end

function list = as_list(list, name)
% A column of cells, or a matrix: either way, a polynomial in each row.
if iscell(list)
    list = list(:);
elseif ~((isnumeric(list) || islogical(list)) && ismatrix(list))
    error('uvgcd:type', '%s must be a cell array of polynomials, or a matrix with one in each row', name);
end
end

function [list, texts, singles] = read(list, options)
% AS_POLYNOMIAL for each row, and which of them are singles.
if isinteger(list) && any(abs(double(list(:))) >= 2^53)
    list = num2cell(list, 2);
end
texts = cell(size(list, 1), 1);
if ~iscell(list)
    singles = repmat(isa(list, 'single'), size(texts));
    return
end
[list, texts] = cellfun(@(f) readable(f, options), list, 'UniformOutput', false);
singles = cellfun('isclass', list, 'single');
end

function [f, text] = readable(f, options)
% What cannot be read goes in empty, so that its problem fails.
try
    [f, text] = as_polynomial(f, '', options);
catch
    [f, text] = deal(zeros(1, 0), []);
end
end

function [numbers, counts] = pack(list)
% The polynomials end to end.
if iscell(list)
    numbers = [list{:}];
    counts = cellfun('length', list);
else
    numbers = list.';
    counts = repmat(size(list, 2), size(list, 1), 1);
end
end

function failure = failure_of(operation, lists, names, options, i)
% Solves a failed problem again by itself, for its message.
polys = cellfun(@(list) list(i, :), lists, 'UniformOutput', false);
for j = find(cellfun(@iscell, lists))
    polys(j) = polys{j};
end
names = cellfun(@(name) sprintf('%s{%d}', name, i), names, 'UniformOutput', false);
try
    [~, ~] = solve(operation, polys, names, options);
    error('uvgcd:internal', 'problem %d failed in the batch, but not by itself', i);
catch caught
    failure = caught;
end
end
