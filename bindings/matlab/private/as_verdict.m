function verdict = as_verdict(rows)
%AS_VERDICT Name the columns of the gateway's verdicts, which have a row for each problem.
verdict = struct('clear', rows(:, 1) ~= 0, 'lowerBound', rows(:, 4), 'declined', rows(:, 2), 'declinedDistance', rows(:, 3));
end
