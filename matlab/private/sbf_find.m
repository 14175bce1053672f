function record = sbf_find(file, id)
%SBF_FIND The record with the given short or long name, in any case.
id = strtrim(file_name(id));
names = sbf_names();
spellings = [{upper(id)}; names(strcmpi(names(:, 2), id), 1)];
record = file.records(find(ismember({file.records.id}, spellings), 1));
if isempty(record)
    error('spacar:record', '%s has no record %s. It holds %s.', file.name, id, strjoin({file.records.id}, ' '));
end
end
