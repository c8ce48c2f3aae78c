function verdict = blank_verdict(shape)
%BLANK_VERDICT A verdict whose fields have room for many problems.
verdict = struct('clear', false(shape), 'lowerBound', zeros(shape), 'declined', zeros(shape), 'declinedDistance', zeros(shape));
end
