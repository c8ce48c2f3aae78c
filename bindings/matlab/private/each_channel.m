function [warn_once, verdict, first, second, third] = each_channel(call, operation, data, names, options, count)
%EACH_CHANNEL Run an operation with COUNT outputs on each of a model's CHANNELS.
%   CALL is SOLVE or GATEWAY. The outputs are cells, and they and VERDICT's fields have the shape of DATA.
%   WARN_ONCE() gives any warning. Call it last, since in Octave 10 even a disabled warning replaces LASTWARN.
options.quiet = true;
verdict = blank_verdict(size(data));
[notices, first, second, third] = deal(cell(size(data)));
found = cell(1, 3);
for i = 1:numel(data)
    [notices{i}, entry, found{1:count}] = call(operation, data{i}, names{i}, options);
    [first{i}, second{i}, third{i}] = found{:};
    for field = fieldnames(entry).'
        verdict.(field{1})(i) = entry.(field{1});
    end
end
warn_once = @() warn_of_first(notices);
end

function warn_of_first(notices)
warned = find(~cellfun('isempty', notices));
if isempty(warned)
    return
end
place = '';
if ~isscalar(notices)
    [row, column] = ind2sub(size(notices), warned(1));
    place = sprintf('%d of %d entries are ambiguous, the first being (%d,%d): ', numel(warned), numel(notices), row, column);
end
warn(place, notices{warned(1)});
end
