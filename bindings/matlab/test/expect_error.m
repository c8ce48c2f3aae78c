function expect_error(identifier, text, call)
%EXPECT_ERROR Check that a call fails with this identifier, and with this text in its message.
try
    call();
catch failure
    assert(strcmp(failure.identifier, identifier) && ~isempty(strfind(failure.message, text)), ...
        'got %s (%s) in place of %s (%s)', failure.identifier, failure.message, identifier, text); %#ok<STREMP>
    return
end
error('no error for "%s"', text);
end
