function word = shell_word(text)
%SHELL_WORD Quote text as one argument for a POSIX shell.
word = ['''' strrep(text, '''', '''\''''') ''''];
end
