% Checks the build, in MATLAB or Octave:  run bindings/matlab/test/run_tests.m
folder = fileparts(mfilename('fullpath'));
addpath(folder, fileparts(folder));
root = fileparts(fileparts(fileparts(folder)));

tests = {@test_vectors, @test_forms_of_input, @test_bad_input, @test_exact, @test_defaults, @test_operations, ...
    @test_batches, @test_systems, @test_clearing};
failed = 0;
skipped = ~load_control();
if skipped
    fprintf('SKIPPED: test_systems, which needs the Control System Toolbox or octave-control\n');
    tests(strcmp(cellfun(@func2str, tests, 'UniformOutput', false), 'test_systems')) = [];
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
