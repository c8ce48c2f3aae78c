function test_clearing(~)
for repeat = 1:5
    expect_equal(uvgcd([1 3 2], [1 4 3]), [1 1]);
    clear mex
    clear uvgcd_mex
    expect_equal(system('exit 0'), 0);
end
end
