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
expect_same_response(reduced, sys);

% A model in 1/z keeps its delay of one sample, and its variable.
sys = tf([0, poly(0.5)], poly([0.5 0.25]), 0.1, 'Variable', 'z^-1');
reduced = expect_warning('', '', @() uvgcd_cancel(sys));
expect_equal({orders(reduced), get(reduced, 'Variable')}, {1, get(sys, 'Variable')});
expect_same_response(reduced, sys);

% Continuous time, static gains, and the options
sys = tf(poly([-1 - 1e-4 / 3, -3]), poly([-1 -2 -4]));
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

% State-space models, channel by channel
model = ss(T * [0.9 0 0; 0.1 0.5 0; 0 0 0.2] / T, T * [1 0; 0 0; 0 1], [0 1 1; 1 0 0] / T, [0 0; 0.5 0], 0.1, ...
    'InputName', {'force'; 'torque'}, 'Name', 'plant');
[reduced, verdict] = expect_warning('', '', @() uvgcd_cancel(model(:, 1)));
[~, ~, sample_time] = tfdata(reduced);
expect_equal({class(reduced), orders(reduced), sample_time, verdict.clear}, {'tf', [2; 1], 0.1, [true; true]});
reduced = uvgcd_cancel(model);
expect_equal({get(reduced, 'InputName'), get(reduced, 'Name')}, {{'force'; 'torque'}, 'plant'});
expect_equal(orders(reduced), [2 1; 1 0]);
expect_same_response(reduced, model);
expect_equal(freqresp(uvgcd_cancel(ss([1 2; 3 4])), 1), [1 2; 3 4]);
[r, p, k] = uvgcd_partial_fractions(ss([-0.2 -0.01; 1 0], [1; 0], [1 0.3], 2));
expect_equal({r, p, k}, {[1; 0.2], [-0.1; -0.1], 2}, 1e-14);
expect_error('uvgcd:notFinite', 'B(2,1) is NaN', @() uvgcd_cancel(ss(eye(2), [1; NaN], [1 1], 0)));
expect_error('uvgcd:type', 'descriptor', @() uvgcd_cancel(dss(1, 1, 1, 0, 2)));
expect_error('uvgcd:degree', 'no Degree', @() uvgcd_cancel(hidden, 'Degree', 1));

[num, den] = ambiguous();
expect_warning('uvgcd:ambiguous', '^declined', @() uvgcd_cancel(tf(num, den, 1)));
[reduced, verdict] = expect_warning('uvgcd:ambiguous', '^2 of 3 entries are ambiguous, the first being \(1,2\)', ...
    @() uvgcd_cancel(tf({1, num, num}, {[1 0.5], den, den}, 1)));
expect_equal({orders(reduced), verdict.declined > 0}, {[1 4 4], [false true true]});

[r, p, k] = uvgcd_partial_fractions(tf([1 3], [1 2 1]), 1e-10);
expect_equal({r, p, k}, {[1; 2], [-1; -1], []}, 1e-14);

expect_error('uvgcd:type', 'fit a tf', @() uvgcd_cancel(frd([1 2], [1 2])));
expect_error('uvgcd:type', 'one at a time', @() uvgcd_partial_fractions([sys, sys]));
expect_error('uvgcd:option', 'name-value', @() uvgcd_cancel(sys, 'Basis', 'chebyshev'));
expect_error('uvgcd:degree', 'from 0 to 2', @() uvgcd_cancel(sys, 'Degree', 3));
expect_equal(orders(uvgcd_cancel(zpk(-1, [-1 -2], 1))), 1);

check_reports();
check_state_space();
end

function check_reports()
sys = tf({poly([2 -1]), 1; poly([1i -1i]), [1 0.5]}, {poly([2 -3 -4]), [1 1]; poly([1i -1i -2]), poly([-0.5 - 1e-4 / 3, -7])});
[~, ~, report] = uvgcd_cancel(sys);
none = zeros(0, 1);
expect_equal({size(report), report.removed, [report.clear]}, {[2 2], 2, [-1i; 1i], none, none, true(1, 4)}, 1e-14);
[~, ~, report] = uvgcd_cancel(sys(2, 2), 1e-3);
assert(abs(report.removed + 0.5) < 1e-4 && report.distance > 1e-6 && report.distance < 1e-3);

% An unstable mode that rounding keeps from being exactly hidden
T = [1 0.3 0; -0.2 1 0.7; 0.5 0.1 1];
[~, ~, report] = uvgcd_cancel(ss(T * diag([-1 -2 3]) / T, T * [1; 1; 0], [1 1 1] / T, 0));
expect_equal(report.removed, 3, 1e-12);

for empty = {tf(), ss(), ss(-1, 1, zeros(0, 1), zeros(0, 1))}
    [reduced, verdict, report] = uvgcd_cancel(empty{1});
    assert(isa(reduced, 'tf') && isempty(verdict.clear) && isempty(report) && any(size(reduced) == 0));
    expect_error('uvgcd:type', '0 entries', @() uvgcd_partial_fractions(empty{1}));
end
end

function check_state_space()
[a, b, c] = deal([-1.5 0 0; 0 -2.5 0; 0 1 -4], [1 0; 0 1; 0 0], [3 1 0; 0 2 1]);
model = ss(a, b, c, 0, 'InputGroup', struct('noise', 2), 'OutputGroup', struct('sensors', [1 2]), 'UserData', 7);
reduced = uvgcd_cancel(model);
for name = {'InputGroup', 'OutputGroup', 'UserData'}
    assert(isequal(get(reduced, name{1}), get(model, name{1})), 'the model lost its %s', name{1});
end

[z, p, k, verdict] = uvgcd_zpkdata(model);
none = zeros(0, 1);
expect_equal({z, p, k, verdict.clear}, {{none, none; none, -4.5}, {-1.5, -2.5; none, [-4; -2.5]}, [3 1; 0 2], true(2)}, 1e-14);
expect_error('uvgcd:type', 'must be a state-space model', @() uvgcd_zpkdata(reduced));
expect_error('uvgcd:tolerance', 'a number for tol', @() uvgcd_zpkdata(model, 1e-8));

% Coefficients cannot hold a chain of five lags that is sampled fast.
lags = ss(diag(1 - 1e-4 * (1:5)) + diag(1e-4 * ones(1, 4), -1), [1e-4; 0; 0; 0; 0], [0 0 0 0 1], 0, 1e-4);
expect_warning('uvgcd:ambiguous', 'use uvgcd_zpkdata$', @() uvgcd_cancel(lags));
[~, p, k] = expect_warning('', '', @() uvgcd_zpkdata(lags));
expect_equal(k / prod(1 - p{1}), 1 / 120, 1e-9);

[bad_a, bad_b, bad_c] = deal(a, b, c);
[bad_a(2, 3), bad_b(3, 2), bad_c(2, 1)] = deal(NaN, Inf, NaN);
expect_error('uvgcd:notFinite', 'A(2,3) is NaN', @() uvgcd_cancel(ss(bad_a, b, c, 0)));
expect_error('uvgcd:notFinite', 'B(3,2) is infinite', @() uvgcd_cancel(ss(a, bad_b, c, 0)));
expect_error('uvgcd:notFinite', 'C(2,1) is NaN', @() uvgcd_zpkdata(ss(a, b, bad_c, 0)));
expect_error('uvgcd:notFinite', 'D(1,2) is NaN', @() uvgcd_cancel(ss(a, b, c, [0 NaN; 0 0])));
expect_error('uvgcd:tooLarge', '501 states', @() uvgcd_cancel(ss(eye(501), ones(501, 1), ones(1, 501), 0)));
end

function expect_same_response(got, want)
% The control package may compute an entry of 0 as a rounding error, so this compares them absolutely.
difference = freqresp(got, [0.1 1 5]) - freqresp(want, [0.1 1 5]);
assert(norm(difference(:)) < 5e-12, 'the responses differ by %g', norm(difference(:)));
end

function n = orders(sys)
[~, dens] = tfdata(sys);
n = cellfun(@(den) numel(den) - find(den, 1), dens);
end
