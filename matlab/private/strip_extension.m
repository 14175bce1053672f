function name = strip_extension(name, extensions)
%STRIP_EXTENSION Remove one of the given three-letter extensions, in any case.
if numel(name) > 4 && any(strcmpi(name(end - 3:end), extensions))
    name = name(1:end - 4);
end
end
