function f = as_coefficients(f, name)
%AS_COEFFICIENTS Check a polynomial, and return it as a full row of doubles or singles.
if ~(isnumeric(f) || islogical(f))
    error('uvgcd:type', '%s is a %s; it must be a vector of numbers', name, class(f));
end
if nnz(size(f) ~= 1) > 1 && ~isempty(f)
    error('uvgcd:type', '%s is a matrix; it must be a vector of coefficients', name);
end
if numel(f) > 1000001
    error('uvgcd:tooLarge', '%s has %d coefficients, and the limit is degree 1000000', name, numel(f));
end
f = reshape(as_floats(f), 1, []);
end
