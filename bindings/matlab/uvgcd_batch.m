function [u, v, w, res, cond, errors, verdict] = uvgcd_batch(F, G, varargin)
%UVGCD_BATCH Greatest common divisors of many pairs, on all cores.
%   [U, V, W, RES, COND] = UVGCD_BATCH(F, G, TOL, ...) takes cell arrays of polynomials,
%   or matrices with one in each row. U{i}, V{i}, W{i}, RES(i) and COND(i) are what
%   UVGCD gives for pair i, to the last bit.
%
%   A bad pair fails alone, with empty factors and NaNs, and brings a warning.
%   [..., ERRORS] = UVGCD_BATCH(...) returns its error in ERRORS{i} instead.
%
%   [..., ERRORS, VERDICT] = UVGCD_BATCH(...) has a column in each field of VERDICT.
%   The warning 'uvgcd:ambiguous' comes at most once.
%
%   TOL, 'Norm', 'Basis', 'Degree', 'Complex' and 'MemoryLimit' are as for UVGCD. Also:
%     'Threads'   The most threads to use; one for each core by default.
%     'Progress'  A function of (done, total), called after every 1024 pairs and at
%                 the end. An error from it cancels the batch.
%
%   Example:
%     u = uvgcd_batch([1 3 2; 1 3 2], [1 4 3; 1 7 12])    % {[1 1]; 1}
%
%   See also UVGCD, UVGCD_ROOTS_BATCH.
options = parse_options(varargin, {'tol', 'basis', 'degree', 'threads', 'progress'});
[calls, res, cond, errors, verdict] = run_batch('gcd', {F, G}, {'F', 'G'}, options, nargout >= 6);
factors = cell(numel(res), 3);
factors([calls{:, 1}], :) = vertcat(cell(0, 3), calls{:, 2});
[u, v, w] = deal(factors(:, 1), factors(:, 2), factors(:, 3));
end
