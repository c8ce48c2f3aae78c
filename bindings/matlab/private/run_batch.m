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
is_single = true(total, 1);
for j = 1:numel(lists)
    if iscell(lists{j})
        is_single = is_single & cellfun('isclass', lists{j}, 'single');
    else
        is_single = is_single & isa(lists{j}, 'single');
    end
end

outputs = cell(0, 3);
[res, cond, verdicts] = deal(zeros(total, 1), zeros(total, 1), zeros(total, 4));
for first = 1:1024:total
    part = first:min(first + 1023, total);
    [rows, texts, inexact] = cellfun(@(list) read(list(part, :), options), lists, 'UniformOutput', false);
    texts = [texts{:}];
    inexact = any([inexact{:}], 2) & ~options.exact;
    kinds = is_single(part) + 2 * inexact + 4 * any(cellfun('isclass', texts, 'char'), 2);
    for kind = unique(kinds).' % a call has one set of flags
        chosen = kinds == kind;
        members = part(chosen);
        [polys, counts] = cellfun(@(list) pack(list(chosen, :)), rows, 'UniformOutput', false);
        own = options;
        own.counts = [counts{:}];
        own.single = is_single(members(1));
        own.inexact = any(inexact(chosen));
        if kind >= 4
            own.text = texts(chosen, :).';
        end
        [verdicts(members, :), res(members), cond(members), found, sizes] = gateway([operation '_batch'], polys, names, own);
        outputs(end + 1, :) = {members, found, sizes}; %#ok<AGROW>
    end
    if ~isempty(options.progress)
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
verdict = as_verdict(verdicts);
declined = find(verdict.declined);
if ~isempty(declined)
    place = sprintf('%d of %d problems are ambiguous, the first being problem %d: ', numel(declined), total, declined(1));
    warn_declined(place, operation, verdict, declined(1), is_single(declined(1)));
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

function [list, texts, inexact] = read(list, options)
% AS_POLYNOMIAL for each row.
if isinteger(list) && any(abs(double(list(:))) >= 2^53)
    list = num2cell(list, 2);
end
if iscell(list)
    [list, texts, inexact] = cellfun(@(f) readable(f, options), list, 'UniformOutput', false);
    inexact = vertcat(inexact{:});
else
    texts = cell(size(list, 1), 1);
    is_single = isa(list, 'single');
    list = reorder(double(full(list)), options);
    inexact = is_single & any(abs([real(list), imag(list)]) >= 2^24, 2);
end
end

function [f, text, inexact] = readable(f, options)
% What cannot be read goes in empty, so that its problem fails.
try
    [f, text, inexact] = as_polynomial(f, '', options);
catch
    [f, text, inexact] = deal(zeros(1, 0), [], false);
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
    [~, ~, ~, ~, ~] = solve(operation, polys, names, options);
    error('uvgcd:internal', 'problem %d failed in the batch, but not by itself', i);
catch caught
    failure = caught;
end
end
