function [num, den, crowded] = ambiguous()
%AMBIGUOUS A high-pass filter within 1e-12 of a common factor, and a polynomial as near to double roots.
num = poly(ones(1, 4));
den = real(poly(1 - 0.002 * exp([-3 -1 1 3] * 1i * pi / 8)));
crowded = poly([2 2.001 2.002 2.003]);
end
