function yes = is_octave()
%IS_OCTAVE True in Octave, false in MATLAB.
yes = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end
