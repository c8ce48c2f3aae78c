function [l, verdict] = uvgcd_lcm(polys, varargin)
%UVGCD_LCM Least common multiple of polynomials with inexact coefficients.
%   [L, VERDICT] = UVGCD_LCM(POLYS, TOL, ...) takes a cell array. L is monic, or 0 if one of
%   the polynomials is. TOL, VERDICT, 'Norm', 'Basis', 'Complex' and 'MemoryLimit' are as
%   for UVGCD.
%
%   Example:
%     l = uvgcd_lcm({[1 3 2], [1 4 3]})    % [1 6 11 6]
%
%   See also UVGCD.
options = parse_options(varargin, {'tol', 'basis'});
[~, verdict, l] = solve('lcm', polys, 'polys', options);
end
