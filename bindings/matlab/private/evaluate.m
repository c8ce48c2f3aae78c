function y = evaluate(operation, r, p, k, x, options)
%EVALUATE The values of an expansion in the layout of RESIDUE or RESIDUEZ.
as_given = struct('descending', false);
r = as_coefficients(r, 'r', as_given);
p = as_coefficients(p, 'p', as_given);
k = as_coefficients(k, 'k', options);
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
end
first = find(diff([NaN, p]) ~= 0);
options.counts = diff([first(:).', numel(p) + 1]);
options.single = false;
[~, y] = gateway(operation, {p(first), r, k, double(full(x))}, {}, options);
y = reshape(y, size(x));
end
