function fails_with(action, identifier, part)
% Checks that ACTION raises the error IDENTIFIER, with PART in its message.
try
    action();
catch failure
    assert(strcmp(failure.identifier, identifier) && ~isempty(strfind(failure.message, part)), ...
        'wanted %s with "%s", got %s: %s', identifier, part, failure.identifier, failure.message);
    return
end
error('%s did not fail', func2str(action));
end
