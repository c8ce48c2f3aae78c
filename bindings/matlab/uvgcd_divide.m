function [q, res] = uvgcd_divide(p, u, varargin)
%UVGCD_DIVIDE Divide polynomials by least squares, which is stable where DECONV is not.
%   [Q, RES] = UVGCD_DIVIDE(P, U, ...) finds the Q for which CONV(U, Q) is nearest to P, and
%   that distance. 'Norm' and 'MemoryLimit' are as for UVGCD.
%
%   Example:
%     q = uvgcd_divide([1 3 2], [1 1])    % [1 2]
%
%   See also UVGCD, DECONV.
options = parse_options(varargin, {});
[~, ~, q, res] = solve('divide', {p, u}, {'p', 'u'}, options);
end
