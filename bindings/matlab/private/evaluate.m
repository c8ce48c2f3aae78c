function y = evaluate(operation, r, p, k, x)
%EVALUATE The values of an expansion in the layout of RESIDUE or RESIDUEZ.
r = as_coefficients(r, 'r');
p = as_coefficients(p, 'p');
k = as_coefficients(k, 'k');
if numel(r) ~= numel(p)
    error('uvgcd:type', 'r has %d residues and p has %d poles; each needs a partner', numel(r), numel(p));
end
if ~(isnumeric(x) || islogical(x))
    error('uvgcd:type', 'the points are a %s; they must be an array of numbers', class(x));
end
names = {'r', 'p', 'k'};
bad = find(~[all(isfinite(r)), all(isfinite(p)), all(isfinite(k))], 1);
if ~isempty(bad)
    error('uvgcd:notFinite', '%s has an entry that is NaN or infinite', names{bad});
end
if isempty(k)
    k = 0;
elseif strcmp(operation, 'evaluate')
    k = fliplr(k);
end
first = find(diff([NaN, p]) ~= 0);
options = parse_options({}, {});
options.counts = diff([first(:).', numel(p) + 1]);
[~, ~, y] = gateway(operation, {p(first), r, k, x}, {}, options);
y = reshape(y, size(x));
end
