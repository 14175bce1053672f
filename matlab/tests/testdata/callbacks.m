% A mass on a spring that exists only in a USERSIG function. That function lies
% on the caller's path, and takes its stiffness from a global variable.
global spring_rate calls
spring_rate = 4;
mkdir('my library');
write_text('my library/pull.m', sprintf('%s\n', 'function [t,sig,f] = pull(t,ne,le,e,ed,nx,lnp,x,xd)', ...
    'global spring_rate calls', 'calls = sum(calls) + 1;', 'sig = [];', 'f = [2, 1, spring_rate * (1.1 - x(lnp(2, 1)))];', 'end'));
addpath(fullfile(pwd(), 'my library'));
model = 'PLTRUSS 1 1 2 X 2 1 0 FIX 1 FIX 2 2 DYNX 2 1 RLSE 1 END HALT XM 2 1 TIMESTEP 1 10 ERROR 1e-8 1e-8 usersig %s END END';
write_text('mass.dat', sprintf(model, 'pull'));
spacar(-1, 'mass');
assert(time, (0:10)' / 10, 1e-12);
assert(x(:, lnp(2, 1)), 1.1 - 0.1 * cos(2 * time), 1e-6);
assert(calls > 10);

write_text('snap.m', sprintf('function [t,sig,f] = snap(t, varargin)\nerror(''the rope broke'');\nend\n'));
write_text('mass.dat', sprintf(model, 'snap'));
fails_with(@() spacar(1, 'mass'), 'spacar:failed', 'the rope broke');
