function [data, names, kind, options] = channels(sys, options)
%CHANNELS A model's data, as a cell with an entry for each output and input.
%   KIND is 'tf', 'ss' or 'zpk'. An entry is {num, den}, {a, b, c, d} with a row by row, or
%   {zeros, poles, gain}, and its entry of NAMES names those for TELL. OPTIONS gains the model's
%   kind of time, as uvgcd.h numbers it.
if isa(sys, 'ss')
    kind = 'ss';
    [a, b, c, d, step] = state_space(sys);
    [by_rows, n] = deal(reshape(a.', 1, []), size(a, 1));
    data = each_entry(size(d), @(i, j) {by_rows, b(:, j), c(i, :), d(i, j)});
    at = @(name, i, j) sprintf('%s(%d,%d)', name, i, j);
    names = each_entry(size(d), @(i, j) {@(k) at('A', ceil(k / n), mod(k - 1, n) + 1), @(k) at('B', k, j), @(k) at('C', i, k), @(k) at('D', i, j)});
elseif isa(sys, 'zpk')
    kind = 'zpk';
    [z, p, k, step] = zpkdata(sys);
    data = cellfun(@(z, p, k) {z, p, k}, z, p, num2cell(k), 'UniformOutput', false);
    names = each_entry(size(k), @(i, j) {sprintf('Z{%d,%d}', i, j), sprintf('P{%d,%d}', i, j), sprintf('K(%d,%d)', i, j)});
else
    kind = 'tf';
    [nums, dens, step] = deal(cell(size(sys)), cell(size(sys)), 0);
    if ~isempty(nums) % Octave's TFDATA fails on an empty model
        [nums, dens, step] = tfdata(sys);
    end
    data = cellfun(@(num, den) {num, den}, nums, dens, 'UniformOutput', false);
    names = each_entry(size(data), @(i, j) {sprintf('num{%d,%d}', i, j), sprintf('den{%d,%d}', i, j)});
end
options.time = 1 + (step ~= 0);
if ~strcmp(kind, 'tf') && isfield(options, 'degree') && ~isempty(options.degree)
    error('uvgcd:degree', 'a model of class %s takes no Degree; cancel its transfer function instead', kind);
end
end

function entries = each_entry(shape, of_place)
[rows, columns] = ind2sub(shape, reshape(1:prod(shape), shape));
entries = arrayfun(of_place, rows, columns, 'UniformOutput', false);
end

function [a, b, c, d, step] = state_space(sys)
if numel(size(sys)) > 2
    error('uvgcd:type', 'the system is an array of state-space models; pass one at a time, as sys(:, :, k)');
end
[a, b, c, d, e, step] = dssdata(sys);
if size(a, 1) > 500 % the library checks this too, but a sparse matrix would first be copied out whole
    error('uvgcd:tooLarge', 'the model has %d states, and the limit is 500', size(a, 1));
elseif ~isempty(e) && ~isequal(e, eye(size(a)))
    error('uvgcd:type', 'the model has a descriptor matrix E; bring it to explicit form first');
elseif ~exist('OCTAVE_VERSION', 'builtin') && ~isempty(get(sys, 'InternalDelay'))
    error('uvgcd:type', 'the model has internal delays; replace them with pade(sys) first');
end
end
