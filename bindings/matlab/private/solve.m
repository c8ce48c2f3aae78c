function [verdict, varargout] = solve(operation, polys, names, options)
%SOLVE Run an operation on the caller's polynomials. The outputs are in the library's order.
%   NAMES is a cell of their names, or else the name of the cell that holds them.
if ischar(names)
    if ~iscell(polys)
        error('uvgcd:type', '%s must be a cell array of polynomials', names);
    end
    names = arrayfun(@(i) sprintf('%s{%d}', names, i), 1:numel(polys), 'UniformOutput', false);
end
options.single = all(cellfun('isclass', polys(:), 'single'));
[polys, text, inexact] = cellfun(@(f, name) as_polynomial(f, name, options), reshape(polys, 1, []), names, 'UniformOutput', false);
options.inexact = any([inexact{:}]) && ~options.exact;
if any(cellfun(@ischar, text))
    options.text = text;
end
if ~isempty(options.weights)
    options.weights = as_weights(options, polys);
end
[verdict, varargout{1:nargout - 1}] = gateway(operation, polys, names, options);
verdict = as_verdict(verdict);
if verdict.declined > 0 && ~options.quiet
    warn_declined('', operation, verdict, 1, options.single);
end
end

function weights = as_weights(options, polys)
weights = options.weights;
if ~iscell(weights) || numel(weights) ~= numel(polys)
    error('uvgcd:weights', 'Weights must be a cell array with an entry for each of the %d polynomials', numel(polys));
end
for i = 1:numel(polys)
    row = as_coefficients(weights{i}, sprintf('Weights{%d}', i), options);
    if ~isreal(row) || ~any(numel(row) == [0, 1, numel(polys{i})])
        error('uvgcd:weights', 'Weights{%d} must be [], one real number, or one for each coefficient', i);
    end
    if isscalar(row)
        row = repmat(row, size(polys{i}));
    end
    weights{i} = row;
end
end
