function [f, text] = as_polynomial(f, name, options)
%AS_POLYNOMIAL AS_COEFFICIENTS for a polynomial that may be exact.
%   If it is text, or has integers that doubles cannot hold, TEXT is what the library reads and
%   F only keeps its place. Otherwise TEXT is [].
text = [];
if isa(f, 'string')
    f = cellstr(f);
end
if ~iscellstr(f) || isempty(f)
    given = f;
    f = as_coefficients(f, name);
    if ~isinteger(given) || all(abs([real(f), imag(f)]) < 2^53)
        return
    end
    words = arrayfun(@write_integer, reshape(given, 1, []), 'UniformOutput', false);
else
    words = reshape(f, 1, []);
    f = as_coefficients(zeros(size(f)), name);
end
bad = find(cellfun(@(word) size(word, 1) > 1 || ~ismatrix(word) || any(word == ',' | word == 0 | word > 127), words), 1);
if ~isempty(bad)
    error('uvgcd:syntax', '%s(%d) is no number like 3, -12/7, 1.5e-8 or 1/2+3i', name, bad);
end
if options.descending
    words = words(end:-1:1);
end
text = strjoin(cellfun(@(word) reshape(word, 1, []), words, 'UniformOutput', false), ',');
end

function word = write_integer(x)
if ~isreal(x)
    word = [write_integer(real(x)), write_integer(imag(x)), 'i'];
elseif x < 0
    word = sprintf('%d', x);
else
    word = sprintf('+%u', x);
end
end
