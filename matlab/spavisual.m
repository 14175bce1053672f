function viewer = spavisual(name, varargin)
%SPAVISUAL Show a model and its results in the browser.
%   SPAVISUAL(NAME) writes NAME.html, and opens it if there is a display and the
%   environment variable SPACAR_NO_BROWSER is empty. Further arguments, such as
%   a mode number, are accepted and unused: the page has controls for them.
%
%   V = SPAVISUAL(NAME) returns a struct whose field FILE names the page.
%
%   See also SPACAR, SPADRAW.
narginchk(1, Inf);
base = strip_extension(file_name(name), {'.dat', '.sbd'});
printed = run_program({'view', '--', base});
page = [base '.html'];
if ~isempty(varargin)
    warning('spacar:unused', 'spavisual uses only the file name: choose the mode and the settings on the page.');
end
if ~open_page(page)
    fprintf('%s', printed);
end
if nargout > 0
    viewer = struct('file', page);
end
end

function opened = open_page(page)
batch = ~is_octave() && exist('batchStartupOptionUsed') && batchStartupOptionUsed(); %#ok<EXIST>
screen = ispc() || ismac() || ~isempty([getenv('DISPLAY'), getenv('WAYLAND_DISPLAY')]);
opened = screen && ~batch && isempty(getenv('SPACAR_NO_BROWSER'));
if ~opened
    return
elseif ispc()
    winopen(strrep(page, '/', '\'));
    return
end
opener = 'xdg-open';
if ismac()
    opener = 'open';
end
% A relative name could pass for an option or an address.
if page(1) ~= '/'
    page = ['./' page];
end
opened = system(['command -v ' opener ' >/dev/null && (' opener ' ' shell_word(page) ' >/dev/null 2>&1 &)']) == 0;
end
