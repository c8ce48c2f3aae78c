function [notice, verdict, varargout] = solve(operation, polys, names, options)
%SOLVE Run an operation on the caller's polynomials, and pass on its error or its warning.
%   NAMES is a cell of their names, or else the name of the cell that holds them.
if ~isempty(options.weights) || ~uvgcd_mex(polys)
    [polys, options] = convert(polys, names, options);
end
[notice, verdict, varargout{1:nargout - 2}] = uvgcd_mex(operation, polys, options);
if ~isempty(notice)
    tell(notice, each_name(names, polys), options);
end
end

function names = each_name(names, polys)
if ischar(names)
    names = arrayfun(@(i) sprintf('%s{%d}', names, i), 1:numel(polys), 'UniformOutput', false);
end
end

function [polys, options] = convert(polys, names, options)
if ~iscell(polys)
    error('uvgcd:type', '%s must be a cell array of polynomials', names);
end
[polys, text] = cellfun(@(f, name) as_polynomial(f, name, options), reshape(polys, 1, []), each_name(names, polys), 'UniformOutput', false);
if any(cellfun(@ischar, text))
    options.text = text;
end
if ~isempty(options.weights)
    options.weights = as_weights(options.weights, polys);
end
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
