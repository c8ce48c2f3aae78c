function answer = ismac()
answer = strcmp(getenv('UVGCD_TEST_SYSTEM'), 'darwin');
end
