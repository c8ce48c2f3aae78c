function x = as_floats(x)
%AS_FLOATS Return numbers as a full array of doubles, unless they are singles.
if ~isa(x, 'single')
    x = double(full(x));
end
end
