function tell(notice, names, options)
%TELL Raise the gateway's error in the caller's terms, or give its warning unless OPTIONS.QUIET.
%   NAMES has the name of each array, or a function that names its entries.
if isfield(notice, 'message')
    if ~options.quiet
        warn('', notice);
    end
    return
end
place = '';
if notice.polynomial > 0
    name = names{notice.polynomial};
    if ~ischar(name)
        place = [name(notice.index), ' '];
    elseif notice.index > 0
        place = sprintf('%s(%d) ', name, notice.index);
    else
        place = [name, ' '];
    end
end
error(notice.identifier, '%s%s', place, notice.reason);
end
