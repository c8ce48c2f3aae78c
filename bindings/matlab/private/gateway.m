function [notice, verdict, varargout] = gateway(operation, arrays, names, options)
%GATEWAY SOLVE for the arrays of a model, an expansion or a batch, which the caller has checked.
arrays = cellfun(@as_floats, arrays, 'UniformOutput', false);
[notice, verdict, varargout{1:nargout - 2}] = uvgcd_mex(operation, arrays, options);
if ~isempty(notice)
    tell(notice, names, options);
end
end
