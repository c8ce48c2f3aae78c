function test_stand_ins(root)
% In Octave, runs the code for the classes that only MATLAB has.
if ~exist('OCTAVE_VERSION', 'builtin')
    return
end
saved = addpath(fullfile(root, 'bindings', 'matlab', 'test', 'stand_ins', 'models'));
restore = onCleanup(@() path(saved));

sys = zpk({[-1; 2], -4}, {[-1; -3; 2 + 1e-11], -5}, [7 8], 0);
[reduced, verdict, report] = uvgcd_cancel(sys);
[z, p, k] = zpkdata(reduced);
none = zeros(0, 1);
expect_equal({z, p, k, verdict.clear}, {{none, -4}, {-3, -5}, [7 8], [true true]});
expect_equal({report.removed, report.distance}, {[-1; 2 + 1e-11], none, 5e-12, 0}, 1e-4);
[r, p, k] = uvgcd_partial_fractions(zpk({[-3; 0; 1]}, {[-1; -1]}, 1, 0));
expect_equal({r, p, k}, {[-4; 4], [-1; -1], [1 0]}, 1e-14);
expect_error('uvgcd:notFinite', 'P{1,2}(2) is NaN', @() uvgcd_cancel(zpk({1, 1}, {2, [2; NaN]}, [1 1], 0)));
expect_error('uvgcd:notFinite', 'Z{1,1}(1) is infinite', @() uvgcd_partial_fractions(zpk({Inf}, {2}, 1, 0)));
expect_error('uvgcd:notFinite', 'K(1,1) is NaN', @() uvgcd_cancel(zpk({1}, {2}, NaN, 0)));
for call = {@uvgcd_cancel, @uvgcd_partial_fractions, @uvgcd_zpkdata}
    expect_error('uvgcd:type', 'one at a time, as sys(:, :, k)', @() call{1}(ss_array()));
end
end
