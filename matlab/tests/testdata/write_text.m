function write_text(name, text)
fid = fopen(name, 'w');
fwrite(fid, text);
fclose(fid);
end
