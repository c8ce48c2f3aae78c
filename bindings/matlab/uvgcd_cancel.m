function varargout = uvgcd_cancel(num, varargin)
%UVGCD_CANCEL Reduce a ratio of polynomials, or a model, to lowest terms.
%   [NUM, DEN, VERDICT] = UVGCD_CANCEL(NUM, DEN, TOL, ...) returns the ratio with a monic
%   DEN. A zero numerator gives 0/1. TOL, VERDICT and the options are those of UVGCD, and
%   'Degree' cancels exactly so many roots. With no TOL and no 'Weights', this also removes
%   dust, and keeps the frequency response: see "Cancelling" in docs/method.md.
%
%   [SYS, VERDICT] = UVGCD_CANCEL(SYS, TOL, ...) reduces each entry of a TF, and keeps its
%   sample time, names and other properties. Each field of VERDICT has an element for each
%   entry. 'Weights' and 'Basis' do not apply. A static gain comes back as it is.
%
%   An SS comes back as a TF with the same properties. That is computed exactly, and
%   loses its hidden modes and phantom zeros. A ZPK comes back as a ZPK. There TOL is a distance
%   between roots, relative to their size, and 1e-10 by default. Neither takes 'Degree'.
%
%   [..., VERDICT, REPORT] = UVGCD_CANCEL(...) tells what went. REPORT is a struct, and for a
%   model it has an element for each entry:
%     removed   A column of the poles that went, dust included. Look there for unstable ones.
%               The modes of an SS that are exactly hidden are not among them.
%     distance  How far the data had to move to cancel them.
%     clear     As in VERDICT.
%
%   Example:
%     [num, den] = uvgcd_cancel([2 2], [1 3 2])    % 2 and [1 2]
%
%   See also UVGCD, UVGCD_ZPKDATA, UVGCD_PARTIAL_FRACTIONS.
if is_system(num)
    [varargout{1:3}] = cancel_system(num, parse_options(varargin, {'tol', 'degree'}), nargout >= 3);
    return
elseif isempty(varargin)
    error('uvgcd:type', 'pass a numerator and a denominator, or a model');
end
options = parse_options(varargin(2:end), {'tol', 'basis', 'degree', 'weights'});
[~, verdict, found{1:2 + (nargout >= 4)}] = solve('cancel', {num, varargin{1}}, {'num', 'den'}, options);
varargout = [found(1:2), {verdict}, found(3:end)];
end

function [sys, verdict, report] = cancel_system(sys, options, want_report)
[data, names, kind, options] = channels(sys, options);
if strcmp(kind, 'tf')
    [warn_once, verdict, tops, bottoms, reports] = each_channel(@solve, 'cancel', data, names, options, 2 + want_report);
else
    [warn_once, verdict, tops, bottoms, reports] = each_channel(@gateway, [kind '_cancel'], data, names, options, 2 + want_report);
end
report = repmat(struct('removed', [], 'distance', [], 'clear', []), size(data));
if want_report && ~isempty(data)
    report(:) = [reports{:}];
end
if strcmp(kind, 'zpk')
    sys = set(sys, 'Z', tops, 'P', bottoms);
elseif ~isempty(data)
    sys = with_ratios(sys, data, tops, bottoms);
elseif strcmp(kind, 'ss')
    sys = tf(zeros(size(data)));
end
warn_once();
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
if isa(sys, 'ss') && is_octave % where a static gain's step of -2 cannot be passed on, and no step is inherited
    step = get(sys, 'tsam');
    sys = tf(nums, dens, step * (step ~= -2), sys);
elseif isa(sys, 'ss')
    sys = tf(nums, dens, sys); % which inherits its properties
elseif any(cellfun(@(f) any(f(1:end - 1)), [data{:}])) % Octave refuses to set a static gain
    sys = set(sys, 'num', nums, 'den', dens);
end
end
