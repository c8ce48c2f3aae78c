function varargout = uvgcd_cancel(num, varargin)
%UVGCD_CANCEL Reduce a ratio of polynomials, or a transfer function, to lowest terms.
%   [NUM, DEN, VERDICT] = UVGCD_CANCEL(NUM, DEN, TOL, ...) returns the ratio with a monic
%   DEN. A zero numerator gives 0/1. TOL, VERDICT and the options are those of UVGCD, and
%   'Degree' cancels exactly so many roots. With no TOL and no 'Weights', this also removes
%   dust: the highest coefficients of NUM, or the lowest of both, that are rounding errors
%   where zeros belong. It then reaches to 1e-10, but declines a factor that would change the
%   frequency response.
%
%   [SYS, VERDICT] = UVGCD_CANCEL(SYS, TOL, ...) reduces each entry of a TF, and keeps its
%   sample time, names and other properties. Each field of VERDICT has an element for each
%   entry. 'Weights' and 'Basis' do not apply. A static gain comes back as it is. Convert
%   other models with TF(SYS) first.
%
%   Example:
%     [num, den] = uvgcd_cancel([2 2], [1 3 2])    % 2 and [1 2]
%
%   See also UVGCD, UVGCD_PARTIAL_FRACTIONS.
if is_system(num)
    [varargout{1:2}] = cancel_system(num, parse_options(varargin, {'tol', 'degree'}));
    return
elseif isempty(varargin)
    error('uvgcd:type', 'pass a numerator and a denominator, or a tf');
end
options = parse_options(varargin(2:end), {'tol', 'basis', 'degree', 'weights'});
[verdict, num, den] = solve('cancel', {num, varargin{1}}, {'num', 'den'}, options);
varargout = {reorder(num, options), reorder(den, options), verdict};
end

function [sys, verdict] = cancel_system(sys, options)
[nums, dens] = tfdata(sys);
is_static = ~any(cellfun(@(f) any(f(1:end - 1)), [nums(:); dens(:)]));
options.quiet = ~isscalar(nums); % many entries share one warning
is_single = cellfun('isclass', nums, 'single') & cellfun('isclass', dens, 'single');
verdict = structfun(@(field) repmat(field, size(nums)), as_verdict(zeros(1, 4)), 'UniformOutput', false);
for i = 1:numel(nums)
    [row, column] = ind2sub(size(nums), i);
    names = {sprintf('num{%d,%d}', row, column), sprintf('den{%d,%d}', row, column)};
    [entry, num, den] = solve('cancel', {nums{i}, dens{i}}, names, options);
    for name = fieldnames(entry).'
        verdict.(name{1})(i) = entry.(name{1});
    end
    % At one length, they mean the same ratio whether the model's variable is z or 1/z.
    count = max(numel(num), numel(den));
    nums{i} = [zeros(1, count - numel(num)), reorder(num, options)];
    dens{i} = [zeros(1, count - numel(den)), reorder(den, options)];
end
if exist('OCTAVE_VERSION', 'builtin') % which warns that a model shown in 1/z is set in z, as it is here
    states = [warning('off', 'tf:num-inv'), warning('off', 'tf:den-inv')];
    restore = onCleanup(@() warning(states));
end
if ~is_static % Octave refuses to set a static gain, and its versions mark one in different ways
    sys = set(sys, 'num', nums, 'den', dens);
end
first = find(verdict.declined, 1);
if options.quiet && ~isempty(first)
    [row, column] = ind2sub(size(nums), first);
    place = sprintf('%d of %d entries are ambiguous, the first being (%d,%d): ', nnz(verdict.declined), numel(nums), row, column);
    warn_declined(place, 'cancel', verdict, first, is_single(first));
end
end
