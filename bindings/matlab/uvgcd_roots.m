function [z, m, res, cond] = uvgcd_roots(p, varargin)
%UVGCD_ROOTS Distinct roots of a polynomial, with their multiplicities.
%   [Z, M, RES, COND] = UVGCD_ROOTS(P, TOL, ...) returns the most multiple structure
%   found that fits P within TOL, or else simple roots. Z and M are columns, sorted by
%   real and then imaginary part. RES is the distance from P, and COND bounds any
%   root's relative error for each unit of distance, to first order.
%
%   TOL is a number. 'Norm', 'Complex' and 'MemoryLimit' are as for UVGCD.
%
%   Example:
%     [z, m] = uvgcd_roots([1 -8 21 -18])    % [2; 3] and [1; 2]
%
%   See also UVGCD, ROOTS.
[z, m, res, cond] = solve('roots', {p}, {'p'}, parse_options(varargin, {'tol'}));
z = z(:);
m = m(:);
end
