function mex(varargin)
%MEX Stands in for the compiler. It fails with its arguments and the files that it would see.
files = dir();
error('test:mex', '%s | %s', strjoin(varargin, ' '), strjoin({files.name}, ' '));
end
