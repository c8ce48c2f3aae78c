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
    for group = {part(~is_single(part)), part(is_single(part))} % a call has one precision
        members = group{1};
        if isempty(members)
            continue
        end
        [polys, counts] = cellfun(@(list) pack(list(members, :), options), lists, 'UniformOutput', false);
        options.counts = [counts{:}];
        options.single = is_single(members(1));
        [verdicts(members, :), res(members), cond(members), found, sizes] = gateway([operation '_batch'], polys, names, options);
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

function [numbers, counts] = pack(list, options)
% The polynomials end to end. What cannot be read goes in empty, so that its problem fails.
if iscell(list)
    list = cellfun(@(f) readable(f, options), list, 'UniformOutput', false);
    numbers = [list{:}];
    counts = cellfun('length', list);
else
    numbers = reorder(double(full(list)), options).';
    counts = repmat(size(list, 2), size(list, 1), 1);
end
end

function f = readable(f, options)
try
    f = as_coefficients(f, '', options);
catch
    f = zeros(1, 0);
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
