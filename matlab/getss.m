function [A, B, C, D] = getss(name, step)
%GETSS Read the state-space model of NAME.ltv.
%   SYS = GETSS(NAME) returns an SS object. It needs MATLAB's Control System
%   Toolbox, or Octave's control package, which it loads.
%
%   [A, B, C, D] = GETSS(NAME) returns the matrices, and needs neither.
%
%   GETSS(NAME, STEP) reads that state and not the first.
%
%   See also SPACAR, GETFRSBF.
narginchk(1, 2);
name = with_extension(name, '.ltv');
[file, closer] = sbf_open(name, 'r'); %#ok<ASGLU>
if nargin < 2
    step = 1;
end
step = sbf_check_steps(file, step);
if isempty(step)
    error('spacar:step', 'STEP is empty.');
end
read = @(id) sbf_read(file, sbf_find(file, id), step(1));
A = read('A');
B = read('B');
C = read('C');
if read('DFT')
    D = read('D');
else
    D = zeros(size(C, 1), size(B, 2));
end
warn_if_stopped(name);
if nargout > 1
    return
end
if is_octave() && isempty(which('ss')) && ~isempty(pkg('list', 'control'))
    pkg('load', 'control');
end
if isempty(which('ss'))
    error('spacar:control', ['An SS object needs the Control System Toolbox, or Octave''s control package. ' ...
        'Without it, use [A, B, C, D] = getss(NAME).']);
end
A = ss(A, B, C, D);
end
