function varargout = expect_warning(identifier, pattern, call) %#ok<INUSD,STOUT>
%EXPECT_WARNING Check that a call warns exactly once, or with no identifier never, and return its outputs.
state = warning('query', 'backtrace');
restore = onCleanup(@() warning(state.state, 'backtrace'));
warning('off', 'backtrace');
printed = evalc(sprintf('[varargout{1:%d}] = call();', max(nargout, 1)));
assert(numel(regexpi(printed, 'warning:')) == ~isempty(identifier), 'wrong number of warnings: "%s"', printed);
if ~isempty(identifier)
    [message, found] = lastwarn();
    assert(strcmp(found, identifier) && ~isempty(regexp(message, pattern, 'once')), ...
        'got %s (%s) in place of %s (%s)', found, message, identifier, pattern);
end
end
