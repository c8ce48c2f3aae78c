function [u, v, w, res, cond, errors] = uvgcd_batch(F, G, varargin)
%UVGCD_BATCH Greatest common divisors of many pairs, on all cores.
%   [U, V, W, RES, COND] = UVGCD_BATCH(F, G, TOL, ...) takes cell arrays of polynomials,
%   or matrices with one in each row. U{i}, V{i}, W{i}, RES(i) and COND(i) are what
%   UVGCD gives for pair i, to the last bit.
%
%   A bad pair fails alone, with empty factors and NaNs, and brings a warning.
%   [..., ERRORS] = UVGCD_BATCH(...) returns its error in ERRORS{i} instead.
%
%   TOL, 'Norm', 'Complex' and 'MemoryLimit' are as for UVGCD. Also:
%     'Threads'   The most threads to use; one for each core by default.
%     'Progress'  A function of (done, total), called after every 1024 pairs and at
%                 the end. An error from it cancels the batch.
%
%   Example:
%     u = uvgcd_batch([1 3 2; 1 3 2], [1 4 3; 1 7 12])    % {[1 1]; 1}
%
%   See also UVGCD.
options = parse_options(varargin, {'tol', 'threads', 'progress'});
F = as_list(F, 'F');
G = as_list(G, 'G');
total = numel(F);
if numel(G) ~= total
    error('uvgcd:empty', 'F has %d polynomials and G has %d; each needs a partner', total, numel(G));
end
pairs = [F, G];
factors = cell(total, 3);
[res, cond] = deal(zeros(total, 1));
for first = 1:1024:total
    part = first:min(first + 1023, total);
    polys = cellfun(@readable, pairs(part, :), 'UniformOutput', false);
    options.counts = cellfun(@numel, polys);
    [failure, factors(part, :), res(part), cond(part)] = uvgcd_mex('batch', {[polys{:, 1}], [polys{:, 2}]}, options);
    if ~isempty(failure)
        error(failure{1}, '%s', failure{2});
    end
    if ~isempty(options.progress)
        options.progress(part(end), total);
    end
end
factors = cellfun(@fliplr, factors, 'UniformOutput', false);
[u, v, w] = deal(factors(:, 1), factors(:, 2), factors(:, 3));

failed = find(cellfun(@isempty, u));
[res(failed), cond(failed)] = deal(NaN);
errors = cell(total, 1);
for i = failed.'
    try % again by itself, for the message
        [~, ~, ~, ~] = solve('gcd', pairs(i, :), {sprintf('F{%d}', i), sprintf('G{%d}', i)}, options);
    catch failure
        errors{i} = failure;
    end
end
if nargout < 6 && ~isempty(failed)
    warning('uvgcd:batch', '%d pairs failed, the first being pair %d: %s', numel(failed), failed(1), errors{failed(1)}.message);
end
end

function list = as_list(list, name)
if (isnumeric(list) || islogical(list)) && ismatrix(list)
    list = num2cell(full(list), 2);
elseif ~iscell(list)
    error('uvgcd:type', '%s must be a cell array of polynomials, or a matrix with one in each row', name);
end
list = list(:);
end

function f = readable(f)
% What cannot be read goes in empty, so that its pair fails.
try
    f = as_coefficients(f, '');
catch
    f = zeros(1, 0);
end
end
