function [u, cofactors, res, cond, verdict] = uvgcd_many(polys, varargin)
%UVGCD_MANY Greatest common divisor of two or more polynomials, in one joint fit.
%   [U, COFACTORS, RES, COND, VERDICT] = UVGCD_MANY(POLYS, TOL, ...) takes a cell array,
%   and makes CONV(U, COFACTORS{i}) close to POLYS{i}. The rest is as for UVGCD.
%
%   Example:
%     u = uvgcd_many({poly([1 2 3]), poly([1 2 4]), poly([1 3 4])})    % [1 -1]
%
%   See also UVGCD.
options = parse_options(varargin, {'tol', 'basis', 'degree', 'weights'});
[~, verdict, u, cofactors, res, cond] = solve('gcd', polys, 'polys', options);
end
