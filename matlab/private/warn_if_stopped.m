function warn_if_stopped(name)
%WARN_IF_STOPPED Warn if the run that wrote a result file ended early.
extra = [name(1:end - 4) '.sbx'];
if ~isfile(extra)
    return
end
[file, closer] = sbf_open(extra, 'r'); %#ok<ASGLU>
for record = file.records(strcmp({file.records.id}, 'STOP'))
    if ~isempty(record)
        warning('spacar:stopped', 'The run ended early, so %s is incomplete: %s', name, sbf_read(file, record, 1));
    end
end
end
