function [z, m, res, cond, verdict, radii] = uvgcd_roots(p, varargin)
%UVGCD_ROOTS Distinct roots of a polynomial, with their multiplicities.
%   [Z, M, RES, COND, VERDICT] = UVGCD_ROOTS(P, TOL, ...) returns the most multiple structure
%   found that fits P within TOL, or else simple roots. Z and M are columns, sorted by
%   real and then imaginary part. RES is the distance from P, and COND bounds any
%   root's relative error for each unit of distance, to first order.
%
%   [..., VERDICT, RADII] = UVGCD_ROOTS(...) proves that P, as given, has at least M(i) roots
%   within RADII(i) of Z(i). So a double root that may be two shows how far apart they are.
%
%   TOL, VERDICT, 'Norm', 'Basis', 'Complex' and 'MemoryLimit' are as for UVGCD. Also:
%     'Interval'  [A B] keeps only the real roots in it. Either end may be infinite.
%
%   Example:
%     [z, m] = uvgcd_roots([1 -8 21 -18])    % [2; 3] and [1; 2]
%
%   See also UVGCD, UVGCD_ROOTS_BATCH, ROOTS.
options = parse_options(varargin, {'tol', 'basis', 'interval'});
[~, verdict, z, m, res, cond] = solve('roots', {p}, {'p'}, options);
if nargout >= 6
    radii = radii_of(p, z, m, options);
end
end
