function [r, p, k, e] = uvgcd_partial_fractions(num, den, varargin)
%UVGCD_PARTIAL_FRACTIONS Partial fractions, right at repeated poles.
%   [R, P, K, E] = UVGCD_PARTIAL_FRACTIONS(NUM, DEN, TOL, ...) writes NUM/DEN as
%   POLYVAL(K, x) + SUM(R ./ (x - P).^E). As with RESIDUE, a pole of multiplicity M
%   stands M times in P, with the exponents 1 to M, and K is empty for a proper ratio.
%
%   The poles are the UVGCD_ROOTS of DEN, with the same options. A factor that NUM
%   shares stays a pole, with a residue near 0; to remove it, use UVGCD_CANCEL first.
%
%   Example:
%     [r, p] = uvgcd_partial_fractions([1 3], [1 2 1])    % [1; 2] and [-1; -1]
%
%   See also UVGCD_ROOTS, RESIDUE.
[poles, m, r, k] = solve('partial_fractions', {num, den}, {'num', 'den'}, parse_options(varargin, {'tol'}));
r = r(:);
p = zeros(0, 1);
e = zeros(0, 1);
for i = 1:numel(poles)
    p = [p; repmat(poles(i), m(i), 1)]; %#ok<AGROW>
    e = [e; (1:m(i)).']; %#ok<AGROW>
end
k = fliplr(k);
if isequal(k, 0)
    k = [];
end
end
