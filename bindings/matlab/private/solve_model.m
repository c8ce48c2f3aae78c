function [verdict, varargout] = solve_model(operation, arrays, options)
%SOLVE_MODEL Run an operation on one of the CHANNELS of an SS or a ZPK.
options.single = all(cellfun('isclass', arrays(~cellfun(@isempty, arrays)), 'single'));
arrays = cellfun(@(x) double(full(x)), arrays, 'UniformOutput', false);
[verdict, varargout{1:nargout - 1}] = gateway(operation, arrays, {}, options);
verdict = as_verdict(verdict);
end
