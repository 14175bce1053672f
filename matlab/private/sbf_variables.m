function values = sbf_variables(name, values)
%SBF_VARIABLES Add the workspace variables of an .sbd or .sbm file to VALUES.
%   Each has a row for every state, even if there is only one.
constants = {'MODE', 'NX', 'NE', 'NDOF', 'NDDO', 'NKDO', 'NKDD', 'NNOM', ...
    'NXP', 'NEP', 'LNP', 'LE', 'LN', 'IT', 'RXYZ'};
names = sbf_names();
[file, closer] = sbf_open(name, 'r'); %#ok<ASGLU>
for record = file.records([file.records.varying] | ismember({file.records.id}, constants))
    variable = [names(strcmp(names(:, 1), record.id), 2); {lower(record.id)}];
    if isvarname(variable{1}) && ~isfield(values, variable{1})
        value = sbf_read(file, record, 1:file.states);
        if record.varying
            value = reshape(value, file.states, record.rows * record.cols);
        end
        values.(variable{1}) = value;
    end
end
end
