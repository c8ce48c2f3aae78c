function [num, den] = uvgcd_cancel(num, den, varargin)
%UVGCD_CANCEL Reduce a ratio of polynomials to lowest terms.
%   [NUM, DEN] = UVGCD_CANCEL(NUM, DEN, TOL, ...) returns the ratio with a monic DEN.
%   A zero numerator gives 0/1. The options are those of UVGCD, but for 'Degree'.
%
%   Example:
%     [num, den] = uvgcd_cancel([2 2], [1 3 2])    % 2 and [1 2]
%
%   See also UVGCD, UVGCD_PARTIAL_FRACTIONS.
[num, den] = solve('cancel', {num, den}, {'num', 'den'}, parse_options(varargin, {'tol', 'weights'}));
num = fliplr(num);
den = fliplr(den);
end
