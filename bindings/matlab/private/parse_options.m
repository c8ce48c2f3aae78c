function options = parse_options(given, allowed)
%PARSE_OPTIONS Read an optional tolerance and then name-value pairs.
%   ALLOWED names the options beyond Norm, Complex and MemoryLimit, in lower case.
options = struct('tol', [], 'auto', false, 'norm', 'envelope', 'basis', 'power', 'complex', false, 'degree', [], ...
    'weights', [], 'interval', [], 'memorylimit', [], 'threads', [], 'progress', [], 'quiet', false, ...
    'exact', false, 'inexact', false, 'text', [], 'time', 0);
for i = find(cellfun(@(x) isa(x, 'string'), given))
    given{i} = char(given{i});
end
if any(strcmp(allowed, 'tol')) && ~isempty(given) && (~ischar(given{1}) || mod(numel(given), 2) == 1)
    tol = given{1};
    given(1) = [];
    if strcmpi(tol, 'auto')
        options.auto = true;
    elseif strcmpi(tol, 'exact')
        options.exact = true;
    elseif isnumeric(tol) && isreal(tol) && isscalar(tol)
        options.tol = double(full(tol));
    elseif ~isempty(tol)
        error('uvgcd:tolerance', 'tol must be a number, ''auto'', ''exact'' or [], and each option needs a value');
    end
end
allowed = [{'norm', 'complex', 'memorylimit'}, allowed(~strcmp(allowed, 'tol'))];
for i = 1:2:numel(given)
    if ~ischar(given{i}) || ~any(strcmpi(given{i}, allowed)) || i == numel(given)
        error('uvgcd:option', 'options come as name-value pairs, with the names %s', strjoin(allowed, ', '));
    end
    options.(lower(given{i})) = given{i + 1};
end

options.norm = choice(options.norm, {'envelope', 'relative', 'absolute'}, 'Norm');
options.basis = choice(options.basis, {'power', 'chebyshev', 'bernstein'}, 'Basis');
options.descending = options.basis == 1;
if ~isequal(options.complex, true) && ~isequal(options.complex, false)
    error('uvgcd:option', 'Complex must be true or false');
end
options.complex = double(full(options.complex));
if ~isempty(options.interval) && ~(isnumeric(options.interval) && isreal(options.interval) && numel(options.interval) == 2)
    error('uvgcd:option', 'Interval must be two real numbers [a b]');
elseif ~isempty(options.interval)
    options.interval = double(full(options.interval));
end
if ~isempty(options.progress) && ~isa(options.progress, 'function_handle')
    error('uvgcd:option', 'Progress must be a function handle');
end
options.degree = whole_number(options.degree, 0, 'uvgcd:degree', 'Degree');
options.memorylimit = whole_number(options.memorylimit, 1, 'uvgcd:option', 'MemoryLimit');
options.threads = whole_number(options.threads, 1, 'uvgcd:option', 'Threads');
end

function index = choice(value, names, name)
if ~ischar(value) || ~isrow(value) || ~any(strcmpi(value, names))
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
