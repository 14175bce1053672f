function spacar_serve()
%SPACAR_SERVE Answer the program's calls of USERINP and USERSIG functions.
%   A message is a row of doubles, described in protocol.go.
octave = exist('OCTAVE_VERSION', 'builtin') ~= 0;
if octave
    crash_dumps_octave_core(false);
end
caller = getenv('SPACAR_CALLER');
setenv('SPACAR_CALLER', '');
if ~isempty(caller)
    given = adopt_workspace(caller);
end
addpath(getenv('SPACAR_CALLBACK_DIR'));
mailbox = getenv('SPACAR_MAILBOX');
piped = isempty(mailbox);
in = -1;
out = -1;
functions = {};
serial = 0;
reply = [0, 0, 0, 0, 0];

while true
    if piped
        % A user's fclose('all') takes the pipes too.
        if out < 0 || ~strcmp(fopen(out), '/dev/fd/4')
            in = fopen('/dev/fd/3', 'r');
            out = fopen('/dev/fd/4', 'w');
        end
        fwrite(out, [numel(reply), reply], 'double');
        fflush(out);
        count = fread(in, 1, 'double');
        if isempty(count)
            return
        end
        m = fread(in, [1, count], 'double');
    else
        serial = serial + 1;
        m = exchange_by_file(mailbox, serial, reply);
    end

    try
        a = [];
        b = [];
        switch m(1)
            case 4
                n = 3 + ne;
                k = n + ne;
                [~, a, b] = functions{m(2)}(m(3), ne, le, m(4:n), m(n + 1:k), nx, lnp, m(k + 1:k + nx), m(k + nx + 1:end));
            case 3
                [~, a, b] = functions{m(2)}(m(3), m(4));
            case 2
                ne = m(2);
                nx = m(3);
                k = 7 + m(4) * m(5);
                le = reshape(m(8:k), m(5), m(4)).';
                lnp = reshape(m(k + 1:end), m(7), m(6)).';
            case 1
                functions{end + 1} = find_function(char(m(2:end))); %#ok<AGROW>
            otherwise
                break
        end
        if ~(isnumeric(a) && isnumeric(b) && isreal(a) && isreal(b) && ismatrix(a) && ismatrix(b))
            error('its second and third results must be real matrices, or []');
        end
        reply = full([0, size(a), size(b), double(a(:)).', double(b(:)).']);
    catch failure
        reply = [1, double(unicode2native(describe(failure), 'UTF-8'))];
    end
end
if ~isempty(caller)
    return_globals(caller, given, octave);
end
end

function handle = find_function(name)
% Only a file will do: a data file has no business calling a built-in.
if ~any(exist(name, 'file') == [2, 3, 6])
    error('there is no %s.m beside the .dat file, in the current folder or on the path', name);
end
handle = str2func(name);
end

function text = describe(failure)
text = failure.message;
for i = 1:numel(failure.stack)
    frame = failure.stack(i);
    if isempty(strfind(frame.file, 'spacar_serve')) && frame.line > 0 %#ok<STREMP>
        text = sprintf('%s\n  in %s, line %d', text, frame.file, frame.line);
    end
end
end

function request = exchange_by_file(mailbox, serial, reply)
% The serial number goes last, so whoever sees it finds the whole message.
fid = fopen([mailbox 'reply'], 'r+');
fseek(fid, 8, 'bof');
fwrite(fid, [numel(reply), reply], 'double');
fseek(fid, 0, 'bof');
fwrite(fid, serial, 'double');
fclose(fid);

polls = 0;
silent = 0;
beat = -1;
while silent < 60000
    fid = fopen([mailbox 'request'], 'r');
    head = fread(fid, [1, 3], 'double');
    if head(1) == serial
        request = fread(fid, [1, head(3)], 'double');
        fclose(fid);
        return
    end
    fclose(fid);
    polls = polls + 1;
    if polls > 100
        pause(0.001);
        % A heartbeat that stays away for a minute means the program was killed.
        silent = (silent + 1) * (head(2) == beat);
        beat = head(2);
    end
end
request = 0;
end

function globals = adopt_workspace(file)
loaded = load(file);
folders = strsplit(loaded.shared.folders, pathsep());
folders = folders(~ismember(folders, strsplit(path(), pathsep())));
if ~isempty(folders)
    addpath(folders{:});
end
globals = loaded.shared.globals;
for name = reshape(fieldnames(globals), 1, [])
    spacar_global(name{1}, globals.(name{1}));
end
end

function return_globals(file, given, octave)
changed = struct();
for name = reshape(who('global'), 1, [])
    value = spacar_global(name{1});
    if ~isfield(given, name{1}) || ~isequaln(value, given.(name{1}))
        changed.(name{1}) = value;
    end
end
if octave
    save('-binary', file, 'changed');
else
    save(file, 'changed');
end
end

% Reads a global variable, or with a value sets it. The long names keep clear of the user's.
function spacar_global_value = spacar_global(spacar_global_name, spacar_global_value)
eval(['global ' spacar_global_name]);
if nargin > 1
    eval([spacar_global_name ' = spacar_global_value;']);
end
spacar_global_value = eval(spacar_global_name);
end
