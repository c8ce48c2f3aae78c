% Checks the build, in MATLAB or Octave:  run bindings/matlab/test/run_tests.m
folder = fileparts(mfilename('fullpath'));
addpath(folder, fileparts(folder));
root = fileparts(fileparts(fileparts(folder)));

tests = {@test_vectors, @test_forms_of_input, @test_bad_input, @test_exact, @test_defaults, @test_operations, ...
    @test_batches, @test_clearing};
on_models = {@test_systems, @test_stand_ins};
failed = 0;
skipped = 0;
if load_control()
    tests = [tests, on_models];
else
    skipped = numel(on_models);
    fprintf('SKIPPED: the tests on models, which need the Control System Toolbox or octave-control\n');
end
for i = 1:numel(tests)
    try
        tests{i}(root);
    catch failure
        failed = failed + 1;
        fprintf('%s failed: %s\n', func2str(tests{i}), failure.message);
        for frame = reshape(failure.stack, 1, [])
            fprintf('    %s, line %d\n', frame.name, frame.line);
        end
    end
end
fprintf('mex: %d passed, %d failed, %d skipped\n', numel(tests) - failed, failed, skipped);
assert(failed == 0 && ~(skipped && strcmp(getenv('CI'), 'true')), 'the tests of uvgcd did not all pass');
