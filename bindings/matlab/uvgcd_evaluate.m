function y = uvgcd_evaluate(r, p, k, x)
%UVGCD_EVALUATE Values of an expansion in partial fractions.
%   Y = UVGCD_EVALUATE(R, P, K, X) takes the first outputs of UVGCD_PARTIAL_FRACTIONS, and an
%   array X. A run of equal poles has the exponents 1, 2, ... At a pole, Y is not finite.
%
%   Example:
%     [r, p, k] = uvgcd_partial_fractions([1 3], [1 2 1]);
%     y = uvgcd_evaluate(r, p, k, [0 1])    % [3 1]
%
%   See also UVGCD_PARTIAL_FRACTIONS, UVGCD_EVALUATEZ.
y = evaluate('evaluate', r, p, k, x);
end
