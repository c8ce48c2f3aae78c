function varargout = solve(operation, polys, names, options)
%SOLVE Run an operation on the caller's polynomials. The outputs have the lowest power first.
%   NAMES is a cell of their names, or else the name of the cell that holds them.
if ischar(names)
    if ~iscell(polys)
        error('uvgcd:type', '%s must be a cell array of polynomials', names);
    end
    names = arrayfun(@(i) sprintf('%s{%d}', names, i), 1:numel(polys), 'UniformOutput', false);
end
polys = cellfun(@as_coefficients, reshape(polys, 1, []), names, 'UniformOutput', false);
if ~isempty(options.weights)
    options.weights = as_weights(options.weights, polys);
end
[failure, varargout{1:nargout}] = uvgcd_mex(operation, polys, options);
if isempty(failure)
    return
end
[identifier, message, polynomial, index] = failure{:};
if index >= 0
    message = sprintf('%s(%d) %s', names{polynomial + 1}, numel(polys{polynomial + 1}) - index, message);
elseif polynomial >= 0
    message = [names{polynomial + 1} ' ' message];
end
error(identifier, '%s', message);
end

function weights = as_weights(weights, polys)
if ~iscell(weights) || numel(weights) ~= numel(polys)
    error('uvgcd:weights', 'Weights must be a cell array with an entry for each of the %d polynomials', numel(polys));
end
for i = 1:numel(polys)
    row = as_coefficients(weights{i}, sprintf('Weights{%d}', i));
    if ~isreal(row) || ~any(numel(row) == [0, 1, numel(polys{i})])
        error('uvgcd:weights', 'Weights{%d} must be [], one real number, or one for each coefficient', i);
    end
    if isscalar(row)
        row = repmat(row, size(polys{i}));
    end
    weights{i} = row;
end
end
