function [x, y, verdict] = uvgcd_bezout(p, q, c, varargin)
%UVGCD_BEZOUT Solve the Diophantine equation p*x + q*y = c, as in pole placement.
%   [X, Y, VERDICT] = UVGCD_BEZOUT(P, Q, C, TOL, ...) returns the solution with
%   deg Y < deg P - deg U, where U is the UVGCD of P and Q. C is U if it is [] or left out.
%   If U does not divide C, the error is 'uvgcd:notDivisible'.
%
%   TOL, VERDICT, 'Norm', 'Complex' and 'MemoryLimit' are as for UVGCD.
%
%   Example:
%     [x, y] = uvgcd_bezout([1 0 -1], 1, poly([-1 -2 -3]))    % [1 6] and [12 12]
%
%   See also UVGCD.
options = parse_options(varargin, {'tol'});
if nargin < 3 || isnumeric(c) && isempty(c)
    [~, verdict, x, y] = solve('bezout', {p, q}, {'p', 'q'}, options);
else
    [~, verdict, x, y] = solve('bezout', {p, q, c}, {'p', 'q', 'c'}, options);
end
end
