function [r, p, k, e, verdict] = uvgcd_residuez(b, a, varargin)
%UVGCD_RESIDUEZ Partial fractions of a filter in powers of 1/z, right at repeated poles.
%   [R, P, K, E, VERDICT] = UVGCD_RESIDUEZ(B, A, TOL, ...) takes B and A as FILTER does, with
%   B(I + 1) multiplying z^-I, and writes B/A as SUM(R ./ (1 - P/z).^E) + K(1) + K(2)/z + ...
%   The layout is that of RESIDUEZ, and the rest is as for UVGCD_PARTIAL_FRACTIONS.
%
%   Example:
%     [r, p] = uvgcd_residuez([3 -0.5], [1 -1 0.25])    % [1; 2] and [0.5; 0.5]
%
%   See also UVGCD_EVALUATEZ, UVGCD_PARTIAL_FRACTIONS, RESIDUEZ.
options = parse_options(varargin, {'tol'});
options.descending = false;
[r, p, k, e, verdict] = expand(@solve, 'partial_fractions_z', {b, a}, {'b', 'a'}, options);
end
