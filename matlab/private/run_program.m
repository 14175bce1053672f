function printed = run_program(words)
%RUN_PROGRAM Run spacar with the given arguments and return what it printed.
%   Its standard error becomes an error if it fails, and else a warning.
errors = tempname();
words = [{find_program()}, words, {errors}];
if ispc()
    [words, restore] = windows_words(words); %#ok<ASGLU> lasts until this function ends
    % cmd.exe strips quotes from a command that starts with one.
    command = ['type nul & ' strjoin(words(1:end - 1), ' ') ' <nul 2>' words{end}];
else
    words = cellfun(@shell_word, words, 'UniformOutput', false);
    command = [strjoin(words(1:end - 1), ' ') ' </dev/null 2>' words{end}];
end
[status, printed] = system(command);

message = '';
fid = fopen(errors, 'r', 'n', 'UTF-8');
if fid >= 0
    message = strtrim(fread(fid, [1, Inf], '*char'));
    fclose(fid);
    delete(errors);
end
if status ~= 0 && isempty(message)
    message = strtrim(sprintf('spacar ended with status %d. %s', status, printed));
end
if status == 2
    error('spacar:input', '%s', message);
elseif status ~= 0
    error('spacar:failed', '%s', message);
elseif ~isempty(message)
    warning('spacar:warning', '%s', message);
end
end

% No quoting keeps cmd.exe from expanding %...%, but it expands only once, so
% each argument travels in an environment variable.
function [words, restore] = windows_words(words)
names = arrayfun(@(i) sprintf('SPACAR_WORD_%d', i), 1:numel(words), 'UniformOutput', false);
restore = onCleanup(@() cellfun(@(name) setenv(name, ''), names));
for i = 1:numel(words)
    if any(words{i} == '"' | words{i} < 32)
        error('spacar:input', 'On Windows a name cannot hold a double quote or a line break: %s', words{i});
    end
    % Backslashes before the closing quote would escape it.
    setenv(names{i}, regexprep(words{i}, '(\\+)$', '$1$1'));
    words{i} = ['"%' names{i} '%"'];
end
end

function program = find_program()
program = getenv('SPACAR_PROGRAM');
if ~isempty(program)
    if ~isfile(program)
        error('spacar:program', 'SPACAR_PROGRAM names %s, which does not exist.', program);
    end
    return
end
toolbox = fileparts(fileparts(mfilename('fullpath')));
folders = [{fileparts(toolbox), toolbox}, strsplit(getenv('PATH'), pathsep())];
for folder = folders(~cellfun(@isempty, folders))
    program = fullfile(folder{1}, executable('spacar'));
    if isfile(program)
        return
    end
end
error('spacar:program', ['The program %s is neither in %s nor on the PATH. ' ...
    'Put it there, or name it with setenv(''SPACAR_PROGRAM'', FILE).'], executable('spacar'), fileparts(toolbox));
end
