function [r, p, k, e, verdict] = expand(operation, polys, names, options)
%EXPAND Partial fractions in the layout of RESIDUE and RESIDUEZ. A model's arrays have no NAMES.
if isempty(names)
    [verdict, poles, m, r, k] = solve_model(operation, polys, options);
else
    [verdict, poles, m, r, k] = solve(operation, polys, names, options);
end
r = r(:);
[p, e] = deal(zeros(size(r)));
last = cumsum(m);
for i = 1:numel(poles)
    rows = last(i) - m(i) + 1:last(i);
    p(rows) = poles(i);
    e(rows) = 1:m(i);
end
k = reorder(k, options);
if isequal(k, 0)
    k = [];
end
end
