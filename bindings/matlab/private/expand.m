function [r, p, k, e, verdict] = expand(operation, polys, names, options)
%EXPAND Partial fractions in the layout of RESIDUE and RESIDUEZ.
[verdict, poles, m, r, k] = solve(operation, polys, names, options);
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
