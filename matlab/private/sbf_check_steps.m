function steps = sbf_check_steps(file, steps)
%SBF_CHECK_STEPS Return the steps as a row, if the file has them all.
if ~isnumeric(steps) || ~isreal(steps) || any(steps(:) ~= fix(steps(:)) | steps(:) < 1 | steps(:) > file.states)
    error('spacar:step', 'A time step of %s must be a whole number from 1 to %d.', file.name, file.states);
end
steps = double(reshape(steps, 1, []));
end
