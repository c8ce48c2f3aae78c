function d = uvgcd_distances(polys, varargin)
%UVGCD_DISTANCES Distance to a common factor of each degree.
%   D = UVGCD_DISTANCES(POLYS, ...) takes a cell array of polynomials. D(K + 1) is the
%   distance to a common factor of degree K or more, so a tolerance between D(K + 1)
%   and D(K + 2) gives degree K. The options are those of UVGCD, but for 'Degree'.
%
%   Example:
%     d = uvgcd_distances({[1 -2 -1 2.01], [1 -1.8 -1.6 2.39]}, 'Norm', 'absolute')
%
%   See also UVGCD.
[~, ~, d] = solve('distances', polys, 'polys', parse_options(varargin, {'basis', 'weights'}));
end
