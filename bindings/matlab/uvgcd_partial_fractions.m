function [r, p, k, e, verdict] = uvgcd_partial_fractions(num, varargin)
%UVGCD_PARTIAL_FRACTIONS Partial fractions, right at repeated poles.
%   [R, P, K, E, VERDICT] = UVGCD_PARTIAL_FRACTIONS(NUM, DEN, TOL, ...) writes NUM/DEN as
%   POLYVAL(K, x) + SUM(R ./ (x - P).^E). As with RESIDUE, a pole of multiplicity M
%   stands M times in P, with the exponents 1 to M, and K is empty for a proper ratio.
%
%   UVGCD_PARTIAL_FRACTIONS(SYS, TOL, ...) expands a TF, an SS or a ZPK with one input and one
%   output, in s or z. Its delays are no part of the expansion. An SS or a ZPK is never
%   rounded to coefficients, and there TOL makes one pole of those whose product is so near a power.
%
%   The poles are the UVGCD_ROOTS of DEN. TOL, VERDICT, 'Norm', 'Complex' and 'MemoryLimit'
%   are as there. A factor that NUM shares stays a pole, with a residue near 0; to remove
%   it, use UVGCD_CANCEL first.
%
%   Example:
%     [r, p] = uvgcd_partial_fractions([1 3], [1 2 1])    % [1; 2] and [-1; -1]
%
%   See also UVGCD_EVALUATE, UVGCD_RESIDUEZ, UVGCD_ROOTS, RESIDUE.
if is_system(num)
    options = parse_options(varargin, {'tol'});
    [data, names, kind, timed] = channels(num, options);
    if ~isscalar(data)
        error('uvgcd:type', 'the system has %d entries; expand one at a time, as sys(i, j)', numel(data));
    elseif ~strcmp(kind, 'tf')
        [r, p, k, e, verdict] = expand(@gateway, [kind '_partial_fractions'], data{1}, names{1}, timed);
        return
    end
    polys = data{1};
elseif isempty(varargin)
    error('uvgcd:type', 'pass a numerator and a denominator, or a model');
else
    polys = {num, varargin{1}};
    options = parse_options(varargin(2:end), {'tol'});
end
[r, p, k, e, verdict] = expand(@solve, 'partial_fractions', polys, {'num', 'den'}, options);
end
