function [u, v, w, res, cond, verdict] = uvgcd(f, g, varargin)
%UVGCD Greatest common divisor of two polynomials with inexact coefficients.
%   [U, V, W, RES, COND, VERDICT] = UVGCD(F, G, TOL) finds the monic U of highest degree
%   with CONV(U, V) and CONV(U, W) within the distance TOL of F and G. Polynomials
%   are vectors with the highest power first, and the results are rows.
%
%   RES is the distance reached, a local minimum. COND estimates a first-order
%   bound on the factors' relative error for each unit of distance.
%
%   For data with D correct digits, use a TOL of about 10^(1-D). 'auto' finds the level
%   of the noise. If TOL is [] or left out, the answer is the highest clear degree within
%   1e-12, or 1e-6 for singles. The warning 'uvgcd:ambiguous' then tells of a higher one
%   that was declined, and names a TOL that takes it.
%
%   With no TOL, 'Degree', 'Weights' or 'Basis', exact data gets the exact answer, rounded at
%   the end, with a RES of 0. Exact are the integer classes, whole numbers below 2^53 (2^20 for
%   singles), and a cell or string array of text such as {'1', '-12/7', '1/2+3i'}. A TOL of 'exact'
%   says the same of any doubles.
%
%   VERDICT is a struct:
%     clear             The data pins down each common root, and no higher degree was passed over.
%     lowerBound        Proven: nothing nearer has a common factor of higher degree. It
%                       is 0 where nothing could be proven, and Inf at the highest degree.
%     declined          The degree that the warning tells of, or 0.
%     declinedDistance  The distance of that factor.
%
%   UVGCD(..., NAME, VALUE) sets options:
%     'Norm'         'envelope' (the default) for rounded or printed coefficients,
%                    'relative' for additive noise, or 'absolute', as in Zeng's paper.
%     'Basis'        'power' (the default), 'chebyshev' on [-1, 1] or 'bernstein' on [0, 1].
%                    In the last two, coefficients ASCEND, as control points do: F(K + 1)
%                    multiplies T_K or B_K. There 'envelope' means 'relative'.
%     'Degree'       Return the nearest common factor of this degree.
%     'Weights'      A cell with an entry for each polynomial: [] to keep the norm, or
%                    what to multiply the changes by. Inf pins a coefficient.
%     'Complex'      true allows complex factors of real data.
%     'MemoryLimit'  The most bytes of workspace; 2 GiB by default.
%
%   Errors have identifiers that start with 'uvgcd:'.
%
%   Example:
%     [u, v, w] = uvgcd([1 3 2], [1 4 3])    % [1 1], [1 2] and [1 3]
%
%   See also UVGCD_MANY, UVGCD_DISTANCES, UVGCD_CANCEL, UVGCD_LCM, UVGCD_DIVIDE, UVGCD_BEZOUT,
%   UVGCD_ROOTS, UVGCD_PARTIAL_FRACTIONS, UVGCD_RESIDUEZ, UVGCD_BATCH, UVGCD_ROOTS_BATCH, UVGCD_BUILD.
options = parse_options(varargin, {'tol', 'basis', 'degree', 'weights'});
[~, verdict, u, cofactors, res, cond] = solve('gcd', {f, g}, {'f', 'g'}, options);
[v, w] = cofactors{:};
end
