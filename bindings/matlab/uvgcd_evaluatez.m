function y = uvgcd_evaluatez(r, p, k, z)
%UVGCD_EVALUATEZ Values of a filter's expansion in powers of 1/z.
%   Y = UVGCD_EVALUATEZ(R, P, K, Z) takes the first outputs of UVGCD_RESIDUEZ, and an array
%   of values of z. The rest is as for UVGCD_EVALUATE.
%
%   Example:
%     [r, p, k] = uvgcd_residuez([3 -0.5], [1 -1 0.25]);
%     y = uvgcd_evaluatez(r, p, k, 1)    % 10
%
%   See also UVGCD_RESIDUEZ, UVGCD_EVALUATE.
y = evaluate('evaluate_z', r, p, k, z);
end
