function value = sbf_read(file, record, steps)
%SBF_READ A constant, or a record at the given steps.
%   One step keeps its shape; several give a row each, which RESHAPE restores.
if ~record.varying
    steps = 1;
end
items = record.rows * record.cols;
count = numel(steps);
if items == 0 || count == 0
    data = zeros(items, count);
elseif all(diff(steps) == 1)
    data = read_run(file, record, steps(1), count);
else
    data = zeros(items, count);
    for i = 1:count
        data(:, i) = read_run(file, record, steps(i), 1);
    end
end

% The file holds each matrix row by row.
data = permute(reshape(data, record.cols, record.rows, count), [3, 2, 1]);
if count ~= 1
    value = reshape(data, count, items);
elseif record.type == 3
    value = native2unicode(uint8(reshape(data, 1, items)), 'UTF-8');
else
    value = reshape(data, record.rows, record.cols);
end
end

function data = read_run(file, record, first, count)
items = record.rows * record.cols;
fseek(file.fid, record.offset + (first - 1) * file.state_bytes, 'bof');
if count == 1
    data = fread(file.fid, items, record.precision);
else
    block = sprintf('%d*%s', items, record.precision);
    data = fread(file.fid, items * count, block, file.state_bytes - record.bytes);
end
if numel(data) ~= items * count
    error('spacar:file', '%s ends inside record %s.', file.name, record.id);
end
end
