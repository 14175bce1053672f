function name = with_extension(name, extension)
%WITH_EXTENSION The result file of a run that is named with or without one.
name = file_name(name);
if strcmp(strip_extension(name, {extension}), name)
    name = [strip_extension(name, {'.dat'}) extension];
end
end
