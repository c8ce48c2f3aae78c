function [u, v, w, res, cond] = uvgcd(f, g, varargin)
%UVGCD Greatest common divisor of two polynomials with inexact coefficients.
%   [U, V, W, RES, COND] = UVGCD(F, G, TOL) finds the monic U of highest degree
%   with CONV(U, V) and CONV(U, W) within the distance TOL of F and G. Polynomials
%   are vectors with the highest power first, and the results are rows.
%
%   RES is the distance reached, a local minimum. COND estimates a first-order
%   bound on the factors' relative error for each unit of distance.
%
%   TOL is 1e-12 if it is [] or left out. For data with D correct digits, use about
%   10^(1-D). 'auto' picks the degree below the widest gap in UVGCD_DISTANCES.
%
%   UVGCD(..., NAME, VALUE) sets options:
%     'Norm'         'envelope' (the default) for rounded or printed coefficients,
%                    'relative' for additive noise, or 'absolute', as in Zeng's paper.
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
%   See also UVGCD_MANY, UVGCD_DISTANCES, UVGCD_CANCEL, UVGCD_LCM, UVGCD_ROOTS,
%   UVGCD_PARTIAL_FRACTIONS, UVGCD_BATCH.
[u, cofactors, res, cond] = solve('gcd', {f, g}, {'f', 'g'}, parse_options(varargin, {'tol', 'degree', 'weights'}));
u = fliplr(u);
v = fliplr(cofactors{1});
w = fliplr(cofactors{2});
end
