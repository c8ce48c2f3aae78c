function [z, p, k, verdict] = uvgcd_zpkdata(sys, varargin)
%UVGCD_ZPKDATA Zeros, poles and gains of a state-space model in lowest terms.
%   [Z, P, K, VERDICT] = UVGCD_ZPKDATA(SYS) is UVGCD_CANCEL for an SS, but it never rounds the model to
%   coefficients, which cannot hold one of high order or one that is sampled fast. As with ZPKDATA,
%   Z and P are cells with a column for each output and input, and K is a matrix.
%
%   UVGCD_ZPKDATA(SYS, TOL, ...) takes 'auto' and 'exact', but no number. VERDICT, 'Norm' and
%   'MemoryLimit' are as for UVGCD_CANCEL.
%
%   Example:
%     [z, p, k] = uvgcd_zpkdata(ss([-1.5 0; 0 -2.5], [1; 0], [3 1], 0))    % no zero, {-1.5} and 3
%
%   See also UVGCD_CANCEL, ZPKDATA.
if ~is_system(sys) || ~isa(sys, 'ss')
    error('uvgcd:type', 'the system is a %s; it must be a state-space model', class(sys));
end
[data, names, ~, options] = channels(sys, parse_options(varargin, {'tol'}));
[warn_once, verdict, z, p, k] = each_channel(@gateway, 'ss_roots', data, names, options, 3);
k = reshape([k{:}], size(k));
warn_once();
end
