function catheter_run(duration, steps)
% Pushes the catheter along a straight channel, against viscous friction. Its
% links are rigid, so the tip follows the drive, which bears the whole drag.
write_text('catheter.dat', strrep(fileread('catheter.dat'), 'TIMESTEP 1.2 8000', sprintf('TIMESTEP %g %d', duration, steps)));
write_text('FRESMVA.m', sprintf('%s\n', 'function [t,e,x] = FRESMVA(t,is)', 'e = [];', 'x = [49, 1, -0.12 + 0.1 * t, 0.1, 0];', 'end'));
write_text('FRESFVA.m', sprintf('%s\n', 'function [t,sig,f] = FRESFVA(t,ne,le,e,ed,nx,lnp,x,xd)', ...
    'n = (1:4:45)''; one = ones(12, 1); sig = [];', ...
    'wall = @(i) -1e3 * x(lnp(n, i))'' - 2 * xd(lnp(n, i))'';', ...
    'f = [n, one, -2 * xd(lnp(n, 1))''; n, 2 * one, wall(2); n, 3 * one, wall(3)];', 'end'));
spacar(-1, 'catheter');
assert(numel(time), steps + 1);
assert(x(:, lnp(1, 1)), 0.1 * time, 1e-9);
assert(fxtot(end, lnp(49, 1)), 12 * 2 * 0.1, 1e-6);
end
