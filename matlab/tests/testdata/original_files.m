% The toolbox on files that the original wrote.
loadsbd('pivot');
loadsbm pivot
assert([nx, ne, nddof, mode], [84, 79, 8, 9]);
assert(size(x), [1, nx]);
assert(lnp(1, :), [1, 2, 3, 0]);
stiffness = reshape(k0(1, :) + g0(1, :), nddof, nddof);
assert(sqrt(1 / max(eig(stiffness \ reshape(m0, nddof, nddof)))) / 2 / pi, 2.502504, -1e-6);
[A, B, C, D] = getss('pivot');
assert(A(1:8, :), [zeros(8), eye(8)]);
assert([size(B), size(C), size(D)], [16, 1, 2, 16, 2, 1]);
assert(size(getss('pivot.ltv')), [2, 1]);
[~, B, ~, D] = getss('crosshinge_3', 10);
assert(size(D), [0, 6]);
assert(B(7:12, :) * getfrsbf('crosshinge_3.ltv', 'm0', 10), eye(6), 1e-9);

% One state keeps its shape, and reshape restores one of several.
sbd = 'crosshinge.sbd';
assert(getfrsbf(sbd, 'tdef'), 10);
assert(getfrsbf(sbd, 'nddof'), 5);
assert(getfrsbf(sbd, 'SBD'), 'SBD version 0.0');
every = getfrsbf(sbd, 'dx');
assert(size(getfrsbf(sbd, 'DX', 7)), [28, 6]);
assert(reshape(every(7, :), 28, []), getfrsbf(sbd, 'DX', 7));
assert(getfrsbf(sbd, 'dx', [9, 2]), every([9, 2], :));
assert(getfrsbf(sbd, 'dx', 9:10), every(9:10, :));
assert(getfrsbf(sbd, 'fxtot'), getfrsbf(sbd, 'FXT'));
assert(size(getfrsbf('crosshinge_3.ltv', 'U0')), [10, 0]);
assert(regexp(evalc('checksbf(sbd)'), 'LNP +1 +11 +4 +1 2 3 0.*TDEF +0 +10 +1.*DX +2 +28 +6.*TDAT', 'once') > 0);

% The export and the toolbox are separate readers, and must agree.
for name = {'pivot', 'crosshinge'}
    assert(system(sprintf('"%s" export %s', getenv('SPACAR_PROGRAM'), name{1})), 0);
    exported = load([name{1} '.mat']);
    for loaded = {loadsbd(name{1}), loadsbm(name{1})}
        for field = fieldnames(loaded{1})'
            assert(isequal(exported.(field{1}), loaded{1}.(field{1})), field{1});
        end
    end
end

before = loadsbd('crosshinge');
combsbd('twice', 'crosshinge', 'crosshinge.sbd');
assert(getfrsbf('twice.sbd', 'x'), [before.x; before.x]);
fails_with(@() combsbd('twice', 'crosshinge', 'pivot'), 'spacar:input', 'cannot be joined');
assert(getfrsbf('twice.sbd', 'tdef'), 20);
assert(numel(dir('twice*')), 1);

replacement = reshape(1:168, 28, 6) / 7;
repinsbf(sbd, 'dx', replacement, 3);
repinsbf(sbd, 'mode', 7);
before.dx(3, :) = replacement(:);
before.mode = 7;
assert(loadsbd('crosshinge'), before);
fails_with(@() repinsbf(sbd, 'dx', replacement', 3), 'spacar:value', '28 x 6');
fails_with(@() repinsbf(sbd, 'dx', replacement), 'spacar:step', 'one time step');
fails_with(@() repinsbf(sbd, 'mode', 0.5), 'spacar:value', 'whole');

fails_with(@() getfrsbf(sbd, 'x', 11), 'spacar:step', 'from 1 to 10');
fails_with(@() getfrsbf(sbd, 'nope'), 'spacar:record', 'It holds SBD NX');
fails_with(@() getss('crosshinge'), 'spacar:file', 'does not exist');
fails_with(@() checksbf('pivot.dat'), 'spacar:file', 'not a SPACAR result file');
whole = fileread(sbd);
for cut = [0, 30, 2000, numel(whole) - 1]
    write_text('cut.sbd', whole(1:cut));
    fails_with(@() loadsbd('cut'), 'spacar:file', 'damaged');
end
assert(isempty(fopen('all')));
