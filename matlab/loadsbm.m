function results = loadsbm(name)
%LOADSBM Load the matrices of NAME.sbm into the caller's workspace.
%   LOADSBM(NAME) sets time, the counts, and the matrices m0, c0, d0, k0,
%   n0, g0 and, if stored, b0. A matrix has a row for each state, which
%   reshape(m0(t, :), nddof, nddof) restores.
%
%   R = LOADSBM(NAME) returns them as the fields of R instead.
%
%   See also LOADSBD, GETFRSBF, SPACAR.
narginchk(1, 1);
name = with_extension(name, '.sbm');
values = sbf_variables(name, struct());
warn_if_stopped(name);
if nargout > 0
    results = values;
    return
end
for field = fieldnames(values)'
    assignin('caller', field{1}, values.(field{1}));
end
end
