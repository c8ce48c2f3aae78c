function answer = ispc()
answer = strcmp(getenv('UVGCD_TEST_SYSTEM'), 'windows');
end
