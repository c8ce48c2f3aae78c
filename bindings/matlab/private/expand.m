function [r, p, k, e, verdict] = expand(call, operation, polys, names, options)
%EXPAND Partial fractions in the layout of RESIDUE and RESIDUEZ. CALL is SOLVE, or for a model GATEWAY.
[~, verdict, poles, m, r, k] = call(operation, polys, names, options);
p = zeros(size(r));
e = p;
last = cumsum(m);
for i = 1:numel(poles)
    rows = last(i) - m(i) + 1:last(i);
    p(rows) = poles(i);
    e(rows) = 1:m(i);
end
if isscalar(k) && k == 0
    k = [];
end
end
