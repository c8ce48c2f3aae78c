function mex(varargin)
%MEX Stands in for the compiler. It fails with its arguments and the files beside its source.
files = dir(fileparts(varargin{2}));
error('test:mex', '%s | %s', strjoin(varargin, ' '), strjoin({files.name}, ' '));
end
