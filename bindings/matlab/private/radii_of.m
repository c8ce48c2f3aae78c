function radii = radii_of(p, z, m, options)
%RADII_OF Proven radii for the roots Z of P, with the multiplicities M, in the shape of Z.
options.values = z;
options.multiplicities = m;
[~, ~, radii] = solve('radii', {p}, {'p'}, options);
radii = reshape(radii, size(z));
end
