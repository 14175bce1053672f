function name = executable(name)
%EXECUTABLE The file name of a program on this system.
if ispc()
    name = [name '.exe'];
end
end
