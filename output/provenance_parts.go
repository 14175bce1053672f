package output

import (
	"strings"

	"spacar/internal/provenance"
)

// partRecords names the meshes and matrices of the solids, a line each, as sha256sum does.
func partRecords(parts []provenance.Part) []Record {
	if len(parts) == 0 {
		return nil
	}
	lines := make([]string, len(parts))
	for i, part := range parts {
		lines[i] = part.Digest + "  " + part.Name
	}
	return []Record{Text("PART", strings.Join(lines, "\n"))}
}

func (f *File) storedParts() (parts []provenance.Part) {
	for line := range strings.SplitSeq(f.constant("PART").Text, "\n") {
		if digest, name, ok := strings.Cut(line, "  "); ok && !provenance.IsNetworkPath(name) {
			parts = append(parts, provenance.Part{Name: name, Digest: digest})
		}
	}
	return parts
}
