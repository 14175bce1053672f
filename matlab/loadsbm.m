function results = loadsbm(name)
%LOADSBM Load the matrices of NAME.sbm into the caller's workspace.
%   LOADSBM(NAME) sets time, the counts, and the matrices m0, c0, d0, k0,
%   n0, g0 and, if stored, b0. A matrix has a row for each state, which
%   reshape(m0(t, :), nddof, nddof) restores.
%
%   R = LOADSBM(NAME) returns them as the fields of R instead.
%
%   See also LOADSBD, GETFRSBF, SPACAR.
values = load_file(name, '.sbm');
if nargout > 0
    results = values;
else
    for field = fieldnames(values)', assignin('caller', field{1}, values.(field{1})); end
end
end
