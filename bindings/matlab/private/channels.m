function [data, kind, options] = channels(sys, options)
%CHANNELS A model's data, as a cell with an entry for each output and input.
%   KIND is 'tf', 'ss' or 'zpk'. An entry is {num, den}, {a, b, c, d} with a row by row, or
%   {zeros, poles, gain}. OPTIONS gains the model's kind of time, as uvgcd.h numbers it.
if isa(sys, 'ss')
    kind = 'ss';
    [a, b, c, d, step] = state_space(sys);
    [row, column] = ind2sub(size(d), reshape(1:numel(d), size(d)));
    by_rows = reshape(a.', 1, []);
    data = arrayfun(@(i, j) {by_rows, b(:, j), c(i, :), d(i, j)}, row, column, 'UniformOutput', false);
elseif isa(sys, 'zpk')
    kind = 'zpk';
    [z, p, k, step] = zpkdata(sys);
    data = cellfun(@(z, p, k) {z, p, k}, z, p, num2cell(k), 'UniformOutput', false);
else
    kind = 'tf';
    [nums, dens, step] = tfdata(sys);
    data = cellfun(@(num, den) {num, den}, nums, dens, 'UniformOutput', false);
end
options.time = 1 + (step ~= 0);
if ~strcmp(kind, 'tf') && ~isempty(options.degree)
    error('uvgcd:degree', 'a model of class %s takes no Degree; cancel its transfer function instead', kind);
end
end

function [a, b, c, d, step] = state_space(sys)
[a, b, c, d, e, step] = dssdata(sys);
if ~isempty(e) && ~isequal(e, eye(size(a)))
    error('uvgcd:type', 'the model has a descriptor matrix E; bring it to explicit form first');
elseif ~exist('OCTAVE_VERSION', 'builtin') && ~isempty(get(sys, 'InternalDelay'))
    error('uvgcd:type', 'the model has internal delays; replace them with pade(sys) first');
elseif size(a, 1) > 500
    error('uvgcd:tooLarge', 'the model has %d states, and the limit is 500', size(a, 1));
end
matrices = {a, b, c, d};
names = 'ABCD';
for k = 1:4
    [i, j] = find(~isfinite(matrices{k}), 1);
    if ~isempty(i)
        error('uvgcd:notFinite', '%s(%d,%d) is %s', names(k), i, j, mat2str(matrices{k}(i, j)));
    end
end
end
