function test_systems(~)
% Two inputs and two outputs, in discrete time, with names
nums = {poly([0.1 0.5]), 0; 3 * poly([0.2 0.2]), [1 0.3]};
dens = {poly([0.1 0.7 0.9]), [1 0.5]; poly([0.2 0.2 -0.4]), [1 0.6 0]};
sys = tf(nums, dens, 0.25, 'InputName', {'force'; 'torque'}, 'OutputName', {'height'; 'angle'}, 'Name', 'plant');
[reduced, verdict] = uvgcd_cancel(sys);
assert(isa(reduced, 'tf'));
[~, ~, sample_time] = tfdata(reduced);
expect_equal({orders(reduced), sample_time, verdict.clear}, {[2 0; 1 2], 0.25, true(2)});
expect_equal({get(reduced, 'InputName'), get(reduced, 'OutputName'), get(reduced, 'Name')}, ...
    {{'force'; 'torque'}, {'height'; 'angle'}, 'plant'});
expect_equal(freqresp(reduced, [0.1 1 5]), freqresp(sys, [0.1 1 5]), 1e-12);

% A model in 1/z keeps its delay of one sample, and its variable.
sys = tf([0, poly(0.5)], poly([0.5 0.25]), 0.1, 'Variable', 'z^-1');
reduced = expect_warning('', '', @() uvgcd_cancel(sys));
expect_equal({orders(reduced), get(reduced, 'Variable')}, {1, get(sys, 'Variable')});
expect_equal(freqresp(reduced, [0.1 1 5]), freqresp(sys, [0.1 1 5]), 1e-12);

% Continuous time, static gains, and the options
sys = tf(poly([-1.0001 -3]), poly([-1 -2 -4]));
expect_equal([orders(uvgcd_cancel(sys)), orders(uvgcd_cancel(sys, 1e-3)), orders(uvgcd_cancel(sys, 'Degree', 2))], [3 2 1]);
[~, ~, sample_time] = tfdata(uvgcd_cancel(sys));
expect_equal({sample_time, freqresp(uvgcd_cancel(tf([1 2; 3 4])), 1)}, {0, [1 2; 3 4]});

% A static gain is not set, whatever its sample time: Octave's control package refuses that from 3.6.
for gain = {tf(2), tf(4, 2), tf([0 4], [0 2], 0.1), tf({4, 0}, {[0 2], 5})}
    [given, returned] = deal(cell(1, 3));
    [given{:}] = tfdata(gain{1});
    [returned{:}] = tfdata(uvgcd_cancel(gain{1}));
    expect_equal(returned, given);
end
expect_equal([orders(uvgcd_cancel(tf([2 2], [1 1]))), orders(uvgcd_cancel(tf(0, [1 1])))], [0 0]);

% A state that the input cannot reach, after the rounding of a conversion
T = [1 0.3 0; -0.2 1 0.7; 0.5 0.1 1];
hidden = ss(T * diag([-1 -2 -3]) / T, T * [1; 1; 0], [1 1 1] / T, 0);
expect_equal(orders(uvgcd_cancel(tf(hidden))), 2);

[num, den] = ambiguous();
expect_warning('uvgcd:ambiguous', '^declined', @() uvgcd_cancel(tf(num, den, 1)));
[reduced, verdict] = expect_warning('uvgcd:ambiguous', '^2 of 3 entries are ambiguous, the first being \(1,2\)', ...
    @() uvgcd_cancel(tf({1, num, num}, {[1 0.5], den, den}, 1)));
expect_equal({orders(reduced), verdict.declined > 0}, {[1 4 4], [false true true]});

[r, p, k] = uvgcd_partial_fractions(tf([1 3], [1 2 1]), 1e-10);
expect_equal({r, p, k}, {[1; 2], [-1; -1], []}, 1e-14);

expect_error('uvgcd:type', 'class ss; convert it with tf(sys)', @() uvgcd_cancel(hidden));
expect_error('uvgcd:type', 'class ss; convert it with tf(sys)', @() uvgcd_partial_fractions(hidden));
expect_error('uvgcd:type', 'fit a tf', @() uvgcd_cancel(frd([1 2], [1 2])));
expect_error('uvgcd:type', 'one at a time', @() uvgcd_partial_fractions([sys, sys]));
expect_error('uvgcd:option', 'name-value', @() uvgcd_cancel(sys, 'Basis', 'chebyshev'));
expect_error('uvgcd:degree', 'from 0 to 2', @() uvgcd_cancel(sys, 'Degree', 3));
factored = zpk(-1, [-1 -2], 1);
if isa(factored, 'tf') % as in Octave
    expect_equal(orders(uvgcd_cancel(factored)), 1);
else
    expect_error('uvgcd:type', 'class zpk; convert it with tf(sys)', @() uvgcd_cancel(factored));
end
end

function n = orders(sys)
[~, dens] = tfdata(sys);
n = cellfun(@(den) numel(den) - find(den, 1), dens);
end
