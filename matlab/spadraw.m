function spadraw(name)
%SPADRAW Show the motion of an earlier run in the browser.
%   SPADRAW(NAME) opens the same page as SPAVISUAL(NAME). Without NAME it asks
%   for an .sbd file.
%
%   See also SPAVISUAL.
if nargin == 0
    [file, folder] = uigetfile('*.sbd', 'Choose the results to draw');
    if ~ischar(file)
        return
    end
    name = fullfile(folder, file);
end
spavisual(name);
end
