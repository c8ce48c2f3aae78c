function [Z, M, res, cond, errors, verdict, radii] = uvgcd_roots_batch(P, varargin)
%UVGCD_ROOTS_BATCH Roots of many polynomials, on all cores.
%   [Z, M, RES, COND] = UVGCD_ROOTS_BATCH(P, TOL, ...) takes a matrix with a polynomial in
%   each row. Z and M have one column fewer, and row i holds what UVGCD_ROOTS gives for
%   P(i, :), to the last bit. Its end is padded with NaN in Z, and with 0 in M.
%
%   If P is a cell array, so are Z and M, and Z{i} and M{i} are columns with no padding.
%
%   A bad polynomial fails alone, with no roots. [..., ERRORS, VERDICT], 'Threads' and
%   'Progress' are as for UVGCD_BATCH, and the other options as for UVGCD_ROOTS.
%
%   [..., VERDICT, RADII] = UVGCD_ROOTS_BATCH(...) has the RADII of UVGCD_ROOTS, laid out as Z.
%
%   Example:
%     [Z, M] = uvgcd_roots_batch([1 -3 2; 1 -2 1])    % [1 2; 1 NaN] and [1 1; 2 0]
%
%   See also UVGCD_ROOTS, UVGCD_BATCH.
options = parse_options(varargin, {'tol', 'basis', 'interval', 'threads', 'progress'});
[calls, res, cond, errors, verdict] = run_batch('roots', {P}, {'P'}, options, nargout >= 5);
if iscell(P)
    [Z, M] = deal(cell(numel(res), 1));
else
    Z = NaN(numel(res), max(size(P, 2) - 1, 0));
    M = zeros(size(Z));
end
for i = 1:size(calls, 1)
    [members, found, counts] = calls{i, :};
    if iscell(P)
        Z(members) = mat2cell(found{1}(:), counts, 1);
        M(members) = mat2cell(found{2}(:), counts, 1);
    else
        [column, row] = find(bsxfun(@le, (1:size(Z, 2)).', counts));
        at = sub2ind(size(Z), reshape(members(row), [], 1), column(:));
        Z(at) = found{1};
        M(at) = found{2};
    end
end
if nargout >= 7
    radii = all_radii(P, Z, M, options);
end
end

function radii = all_radii(P, Z, M, options)
if iscell(P)
    radii = M;
    for i = find(~cellfun('isempty', Z)).'
        radii{i} = radii_of(P{i}, Z{i}, M{i}, options);
    end
else
    radii = NaN(size(Z));
    for i = find(any(M, 2)).'
        own = M(i, :) > 0;
        radii(i, own) = radii_of(P(i, :), Z(i, own), M(i, own), options);
    end
end
end
