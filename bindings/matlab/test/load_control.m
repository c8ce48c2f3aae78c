function found = load_control()
%LOAD_CONTROL Make TF available, and say whether it is.
if exist('OCTAVE_VERSION', 'builtin')
    try
        eval('pkg load control');
    catch
    end
end
found = ~isempty(which('tf'));
end
