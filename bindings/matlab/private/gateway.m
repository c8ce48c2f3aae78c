function varargout = gateway(operation, polys, names, options)
%GATEWAY Call the MEX file, and raise its failure in the caller's terms.
[failure, varargout{1:nargout}] = uvgcd_mex(operation, polys, options);
if isempty(failure)
    return
end
[identifier, message, polynomial, index] = failure{:};
if index >= 0 && options.descending
    index = numel(polys{polynomial + 1}) - 1 - index;
end
if index >= 0
    message = sprintf('%s(%d) %s', names{polynomial + 1}, index + 1, message);
elseif polynomial >= 0
    message = [names{polynomial + 1} ' ' message];
end
error(identifier, '%s', message);
end
