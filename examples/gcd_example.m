% Run after `make mex` or uvgcd_build, with: octave examples/gcd_example.m
addpath(fullfile(fileparts(mfilename('fullpath')), '..', 'bindings', 'matlab'));

% Two polynomials with the factor x + 10, printed to ten digits
f = [1 10.33333333 3.333333333 0 0 0 0 0 0 1 10];
g = [1 10.14285714 1.428571429 0 0 0 0 0 0 -0.8571428571 -8.571428571];
u = uvgcd(f, g);                           % 1, with a warning that names a tolerance
[u, v, w, res, cond] = uvgcd(f, g, 1e-9);
fprintf('gcd = x + %.10g, at distance %.1e with condition %.1f\n', u(2), res, cond);

[z, m] = uvgcd_roots(poly([0.9 0.9 0.9 2]));
fprintf('root %g has multiplicity %d\n', [z m].');
