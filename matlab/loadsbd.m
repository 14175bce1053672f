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
narginchk(1, 1);
name = with_extension(name, '.sbd');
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
