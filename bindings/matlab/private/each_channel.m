function [verdict, first, second, third] = each_channel(call, operation, data, names, options, count)
%EACH_CHANNEL Run an operation with COUNT outputs on each of a model's CHANNELS, and warn once.
%   CALL is SOLVE or GATEWAY. The outputs are cells, and they and VERDICT's fields have the shape of DATA.
options.quiet = ~isscalar(data);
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
warned = find(~cellfun('isempty', notices));
if options.quiet && ~isempty(warned)
    [row, column] = ind2sub(size(data), warned(1));
    warn(sprintf('%d of %d entries are ambiguous, the first being (%d,%d): ', numel(warned), numel(data), row, column), notices{warned(1)});
end
end
