function options = parse_options(given, allowed)
%PARSE_OPTIONS Read an optional tolerance and then name-value pairs.
%   ALLOWED names the options beyond Norm, Complex and MemoryLimit, in lower case.
%   The gateway knows the defaults, so OPTIONS has only what was given and what the .m files read.
persistent none
if isempty(none)
    none = struct('descending', true, 'quiet', false, 'weights', []);
end
options = none;
count = numel(given);
if count == 0
    return
end
tol = given{1};
first = 2;
if ~any(strcmp(allowed, 'tol'))
    first = 1;
elseif isnumeric(tol) && isreal(tol) && isscalar(tol)
    options.tol = full(tol);
elseif ischar(as_char(tol)) && mod(count, 2) == 0
    first = 1;
elseif is_one_of(as_char(tol), {'auto', 'exact'})
    options.(lower(as_char(tol))) = true;
elseif ~isempty(as_char(tol))
    error('uvgcd:tolerance', 'tol must be a number, ''auto'', ''exact'' or [], and each option needs a value');
end
for i = first:2:count
    names = [{'norm', 'complex', 'memorylimit'}, allowed(~strcmp(allowed, 'tol'))];
    name = as_char(given{i});
    if ~is_one_of(name, names) || i == count
        error('uvgcd:option', 'options come as name-value pairs, with the names %s', strjoin(names, ', '));
    end
    options.(lower(name)) = checked(lower(name), as_char(given{i + 1}));
    options.descending = ~isfield(options, 'basis') || options.basis == 1;
end
end

function x = as_char(x)
if isa(x, 'string')
    x = char(x);
end
end

function answer = is_one_of(word, words)
answer = ischar(word) && isrow(word) && any(strcmpi(word, words));
end

function value = checked(name, value)
switch name
    case 'norm'
        value = choice(value, {'envelope', 'relative', 'absolute'}, 'Norm');
    case 'basis'
        value = choice(value, {'power', 'chebyshev', 'bernstein'}, 'Basis');
    case 'complex'
        if ~isequal(value, true) && ~isequal(value, false)
            error('uvgcd:option', 'Complex must be true or false');
        end
        value = double(full(value));
    case 'interval'
        if isnumeric(value) && isreal(value) && numel(value) == 2
            value = double(full(value));
        elseif ~isempty(value)
            error('uvgcd:option', 'Interval must be two real numbers [a b]');
        end
    case 'progress'
        if ~isempty(value) && ~isa(value, 'function_handle')
            error('uvgcd:option', 'Progress must be a function handle');
        end
    case 'degree'
        value = whole_number(value, 0, 'uvgcd:degree', 'Degree');
    case 'memorylimit'
        value = whole_number(value, 1, 'uvgcd:option', 'MemoryLimit');
    case 'threads'
        value = whole_number(value, 1, 'uvgcd:option', 'Threads');
end
end

function index = choice(value, names, name)
if ~is_one_of(value, names)
    error('uvgcd:option', '%s must be ''%s'', ''%s'' or ''%s''', name, names{:});
end
index = find(strcmpi(value, names));
end

function n = whole_number(n, least, identifier, name)
if isempty(n)
    return
elseif ~(isnumeric(n) && isreal(n) && isscalar(n) && n == fix(n) && n >= least && n < 2^62)
    error(identifier, '%s must be a whole number of %d or more', name, least);
end
n = double(full(n));
end
