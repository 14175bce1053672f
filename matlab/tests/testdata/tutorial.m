% Each command of chapters 2 to 4 of the SPACAR tutorial, with its printed
% answer to half a unit of the last digit. Only "edit" is left out.
1; % a script, although functions come first

function check_plant(sys, c, stiffness, damping, gain)
    [A, B, C, D] = ssdata(sys);
    assert(A, [0, 1; -stiffness, -damping], [1e-9, 1e-9; 0.5, 5e-5]);
    assert(B, [0; gain], 5e-4);
    assert(C, [c(:), 0 * c(:)], 1e-9);
    assert(D, 0 * c(:), 1e-9);
end

function check_transfer(G, c, stiffness, damping, gain)
    [num, den] = tfdata(G);
    for i = 1:numel(c)
        assert(polyval(num{i}, 10i) / den{i}(1), c(i) * gain, 5e-4);
        if c(i)
            assert(den{i} / den{i}(1), [1, damping, stiffness], [0, 5e-5, 0.5]);
        end
    end
end

% Chapter 2
spacar(7, 'pfl1dtrx')
assert(x(lnp(2, 1)), 0.1011, 5e-5);
assert(sig(le(1, 1)), 1, 5e-5);
assert(m0, 0.2107, 5e-5);
assert(k0, 945, 0.5);
assert(sqrt(eig(k0, m0)) / 2 / pi, 10.6584, 5e-5);
spacar(9, 'pfl1dtrx')
G = tf(getss('pfl1dtrx'));
check_plant(getss('pfl1dtrx'), 1, 4485, 0.1732, 4.746);
check_transfer(G, 1, 4485, 0.1732, 4.746);
% With results asked for, bode needs no screen.
[magnitude, phase] = bode(G, [0.01, 1e4]);
assert(magnitude(1), 1 / 945, -1e-3);
assert(phase(2), -180, 0.01);

% Chapter 3
spacar(7, 'pf2d');
assert(sqrt(eig(k0, m0)) / 2 / pi, 10.6448, 5e-5);
spavisual('pf2d');
assert(isfile('pf2d.html'));
spacar(8, 'pf2db')
assert(eig(-k0, g0), 78.75, 5e-5);
spacar(9, 'pf2d');
check_plant(getss('pf2d'), [1, 0, 1, 0, 0, 0], 4473, 0.6021, 4.734);
check_transfer(tf(getss('pf2d')), [1, 0, 1, 0, 0, 0], 4473, 0.6021, 4.734);
spacar(7, 'pf2d3dof');
assert(size(k0), [1, 9]);
assert(reshape(k0, 3, 3) / 1e7, [0.0001, 0, 0; 0, 3.78, 0.189; 0, 0.189, 0.0189], 5e-5);
assert(reshape(m0, 3, 3), [0.2112, 0, 0.0001; 0, 0.2112, 0.0106; 0.0001, 0.0106, 0.0007], 5e-5);
assert(sort(sqrt(eig(reshape(k0, 3, 3), reshape(m0, 3, 3))) / 2 / pi), [10.6; 2129.0; 3585.1], 0.05);

% Chapter 4
spacar(7, 'pf3d');
assert(sqrt(eig(k0, m0)) / 2 / pi, 10.6448, 5e-5);
spavisual('pf3d');
assert(isfile('pf3d.html'));
spacar(9, 'pf3d');
check_plant(getss('pf3d'), [0, 1, 0, 0, 1, 0], 4473, 0.6021, 4.734);
G = tf(getss('pf3d'));
check_transfer(G, [0, 1, 0, 0, 1, 0], 4473, 0.6021, 4.734);
spacar(7, 'pf3d6dof');
assert(sort(sqrt(eig(reshape(k0, nddof, nddof), reshape(m0, nddof, nddof))) / 2 / pi), ...
    [3.8; 10.6; 192.4; 2126.3; 2129.0; 6235.0], 0.05);
spacar(9, 'pf3d6dof');
% Octave cancels poles against zeros unasked, so the printed sixth-order fraction is checked by its values.
% It is that of output 2, the y-displacement of node 3.
G = tf(getss('pf3d6dof'));
w = [1, 20, 200, 3000];
printed = polyval([4.734, 330.9, 1.692e9, 5.914e10, 1.512e17], 1i * w) ...
    ./ polyval([1, 70.5, 3.574e8, 1.271e10, 3.194e16, 1.929e16, 1.429e20], 1i * w);
assert(reshape(freqresp(G(2, 1), w), 1, []), printed, -1e-3);
% MATLAB's tolerance is relative, and Octave's absolute.
G = minreal(tf(getss('pf3d6dof')), 1e-4 * 2 * pi * 2126.3);
check_transfer(G(2, 1), 1, 4473, 0.6021, 4.734);

% The same model through the MAT file.
assert(system(sprintf('"%s" export pf2d', getenv('SPACAR_PROGRAM'))), 0);
load pf2d.mat
assert(A, [0, 1; -4473, -0.6021], [0, 0; 0.5, 5e-5]);
assert(B, [0; 4.734], 5e-4);
