function f = reorder(f, options)
%REORDER Turn rows of coefficients from the caller's order to the library's, or back.
%   F is a matrix, or a cell array of rows. The library's coefficients ascend.
if options.descending && iscell(f)
    f = cellfun(@(row) row(end:-1:1), f, 'UniformOutput', false);
elseif options.descending
    f = f(:, end:-1:1);
end
end
