function varargout = uvgcd_cancel(num, varargin)
%UVGCD_CANCEL Reduce a ratio of polynomials, or a model, to lowest terms.
%   [NUM, DEN, VERDICT] = UVGCD_CANCEL(NUM, DEN, TOL, ...) returns the ratio with a monic
%   DEN. A zero numerator gives 0/1. TOL, VERDICT and the options are those of UVGCD, and
%   'Degree' cancels exactly so many roots. With no TOL and no 'Weights', this also removes
%   dust: the highest coefficients of NUM, or the lowest of both, that are rounding errors
%   where zeros belong. It then reaches to 1e-10, but declines a factor that would change the
%   frequency response.
%
%   [SYS, VERDICT] = UVGCD_CANCEL(SYS, TOL, ...) reduces each entry of a TF, and keeps its
%   sample time, names and other properties. Each field of VERDICT has an element for each
%   entry. 'Weights' and 'Basis' do not apply. A static gain comes back as it is.
%
%   An SS comes back as a TF with its sample time and names. That is computed exactly, and
%   loses its hidden modes and phantom zeros. A ZPK comes back as a ZPK. There TOL is a distance
%   between roots, relative to their size, and 1e-10 by default. Neither takes 'Degree', or warns.
%
%   Example:
%     [num, den] = uvgcd_cancel([2 2], [1 3 2])    % 2 and [1 2]
%
%   See also UVGCD, UVGCD_PARTIAL_FRACTIONS.
if is_system(num)
    [varargout{1:2}] = cancel_system(num, parse_options(varargin, {'tol', 'degree'}));
    return
elseif isempty(varargin)
    error('uvgcd:type', 'pass a numerator and a denominator, or a model');
end
options = parse_options(varargin(2:end), {'tol', 'basis', 'degree', 'weights'});
[verdict, num, den] = solve('cancel', {num, varargin{1}}, {'num', 'den'}, options);
varargout = {reorder(num, options), reorder(den, options), verdict};
end

function [sys, verdict] = cancel_system(sys, options)
[data, kind, options] = channels(sys, options);
options.quiet = ~isscalar(data); % many entries share one warning
verdict = structfun(@(field) repmat(field, size(data)), as_verdict(zeros(1, 4)), 'UniformOutput', false);
[tops, bottoms] = deal(cell(size(data)));
for i = 1:numel(data)
    [row, column] = ind2sub(size(data), i);
    if strcmp(kind, 'tf')
        names = {sprintf('num{%d,%d}', row, column), sprintf('den{%d,%d}', row, column)};
        [entry, tops{i}, bottoms{i}] = solve('cancel', data{i}, names, options);
    else
        [entry, tops{i}, bottoms{i}] = solve_model([kind '_cancel'], data{i}, options);
    end
    for name = fieldnames(entry).'
        verdict.(name{1})(i) = entry.(name{1});
    end
end
if strcmp(kind, 'zpk')
    sys = set(sys, 'Z', tops, 'P', bottoms);
else
    sys = with_ratios(sys, data, reorder(tops, options), reorder(bottoms, options));
end
first = find(verdict.declined, 1);
if options.quiet && ~isempty(first)
    [row, column] = ind2sub(size(data), first);
    place = sprintf('%d of %d entries are ambiguous, the first being (%d,%d): ', nnz(verdict.declined), numel(data), row, column);
    warn_declined(place, 'cancel', verdict, first, all(cellfun('isclass', data{first}, 'single')));
end
end

function sys = with_ratios(sys, data, nums, dens)
% At one length, they mean the same ratio whether the model's variable is z or 1/z.
for i = 1:numel(nums)
    count = max(numel(nums{i}), numel(dens{i}));
    nums{i} = [zeros(1, count - numel(nums{i})), nums{i}];
    dens{i} = [zeros(1, count - numel(dens{i})), dens{i}];
end
is_octave = exist('OCTAVE_VERSION', 'builtin');
if is_octave % which warns that a model shown in 1/z is set in z, as it is here
    states = [warning('off', 'tf:num-inv'), warning('off', 'tf:den-inv')];
    restore = onCleanup(@() warning(states));
end
if isa(sys, 'ss') && is_octave
    step = get(sys, 'tsam');
    sys = tf(nums, dens, step * (step ~= -2), 'InputName', get(sys, 'InputName'), 'OutputName', get(sys, 'OutputName'), ...
        'Name', get(sys, 'Name'));
elseif isa(sys, 'ss')
    sys = tf(nums, dens, sys); % which inherits its properties
elseif any(cellfun(@(f) any(f(1:end - 1)), [data{:}])) % Octave refuses to set a static gain
    sys = set(sys, 'num', nums, 'den', dens);
end
end
