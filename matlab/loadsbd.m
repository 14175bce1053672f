function results = loadsbd(name)
%LOADSBD Load the states of NAME.sbd into the caller's workspace.
%   LOADSBD(NAME) sets mode, the counts (nx, ne, ndof, nddof, nxp, nep), the
%   location matrices (lnp, le, ln, it, rxyz) and the results (time, x, xd, xdd,
%   e, ed, edd, fx, fxtot, fxgrav, sig and, if stored, xcompl, dx, de, bigd).
%   A result has a row for each state: x(t, lnp(node, i)).
%
%   R = LOADSBD(NAME) returns them as the fields of R instead.
%
%   See also LOADSBM, GETFRSBF, SPACAR.
values = load_file(name, '.sbd');
if nargout > 0
    results = values;
else
    for field = fieldnames(values)', assignin('caller', field{1}, values.(field{1})); end
end
end
