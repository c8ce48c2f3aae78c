function options = parse_options(given, allowed)
%PARSE_OPTIONS Read an optional tolerance and then name-value pairs.
%   ALLOWED names the options beyond Norm, Complex and MemoryLimit, in lower case.
options = struct('tol', 1e-12, 'auto', false, 'norm', 'envelope', 'complex', false, ...
    'degree', [], 'weights', [], 'memorylimit', [], 'threads', [], 'progress', []);
for i = find(cellfun(@(x) isa(x, 'string'), given))
    given{i} = char(given{i});
end
if any(strcmp(allowed, 'tol')) && ~isempty(given) && (~ischar(given{1}) || mod(numel(given), 2) == 1)
    tol = given{1};
    given(1) = [];
    if strcmpi(tol, 'auto')
        options.auto = true;
    elseif isnumeric(tol) && isreal(tol) && isscalar(tol)
        options.tol = double(full(tol));
    elseif ~isempty(tol)
        error('uvgcd:tolerance', 'tol must be a number, ''auto'' or [], and each option needs a value');
    end
end
allowed = [{'norm', 'complex', 'memorylimit'}, setdiff(allowed, {'tol'})];
for i = 1:2:numel(given)
    if ~ischar(given{i}) || ~any(strcmpi(given{i}, allowed)) || i == numel(given)
        error('uvgcd:option', 'options come as name-value pairs, with the names %s', strjoin(allowed, ', '));
    end
    options.(lower(given{i})) = given{i + 1};
end

if ~ischar(options.norm) || ~any(strcmpi(options.norm, {'envelope', 'relative', 'absolute'}))
    error('uvgcd:option', 'Norm must be ''envelope'', ''relative'' or ''absolute''');
end
options.norm = find(strcmpi(options.norm, {'envelope', 'relative', 'absolute'}));
if ~isequal(options.complex, true) && ~isequal(options.complex, false)
    error('uvgcd:option', 'Complex must be true or false');
end
options.complex = double(full(options.complex));
options.degree = whole_number(options.degree, 0, 'uvgcd:degree', 'Degree');
options.memorylimit = whole_number(options.memorylimit, 1, 'uvgcd:option', 'MemoryLimit');
options.threads = whole_number(options.threads, 1, 'uvgcd:option', 'Threads');
end

function n = whole_number(n, least, identifier, name)
if ~isempty(n) && ~(isnumeric(n) && isreal(n) && isscalar(n) && n == fix(n) && n >= least && n < 2^62)
    error(identifier, '%s must be a whole number of %d or more', name, least);
end
n = double(full(n));
end
