% Usage: octave run.m FOLDER, which holds bare.mex. Times the wrapper beside the bare C call and Octave's own roots.
% Each time is the best of 1000 short runs, which take turns.
addpath(fullfile(fileparts(mfilename('fullpath')), '..', '..', 'bindings', 'matlab'), argv(){end});
randn('state', 0);
calls = [3, 30, 3];
printf('\n| Octave %s | Degree | Wrapper | Bare C call | `roots(p)` | Wrapper over `roots` |\n|---|---|---|---|---|---|\n', version());
for degree = [7, 30]
    u = randn(1, ceil(degree / 2) + 1);
    [p, q] = deal(conv(u, randn(1, floor(degree / 2) + 1)), conv(u, randn(1, floor(degree / 2) + 1)));
    assert(numel(uvgcd(p, q)) == numel(u) && numel(uvgcd_roots(p)) == degree);
    for example = {'uvgcd_roots(p)', {p}; 'uvgcd(p, q)', {p, q}; 'uvgcd(p, q, 1e-12)', {p, q}}.'
        ascending = cellfun(@fliplr, example{2}, 'UniformOutput', false);
        loops = {['for i = 1:calls(1), z = ', example{1}, '; end'], 'bare(calls(2), ascending{:})', 'for i = 1:calls(3), z = roots(p); end'};
        best = Inf(1, 3);
        for run = 1:1000
            for j = 1:3
                eval(['start = tic; ', loops{j}, '; best(j) = min(best(j), toc(start) / calls(j));']);
            end
        end
        printf('| `%s` | %d | %.3g µs | %.3g µs | %.3g µs | %.2f |\n', example{1}, degree, 1e6 * best, best(1) / best(3));
    end
end
