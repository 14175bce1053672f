package analysis

import (
	"testing"

	"spacar/keywords"
)

func TestTheModelAtRestKeepsItsDriveInPlace(t *testing.T) {
	const text = "PLBEAM 1 1 2 3 4\nDIVIDE 3 1\nX 1 -0.25 0\nINPUTX 1 1\nFIX 1 2\nFIX 2\nDYNE 1\nEND HALT\n" +
		"SECTION CIRC 0.001 2e9 1e9 1200 1\nSIGNAL X 1 1 STEP 0.1 0 1\nEND END\n"
	m, err := keywords.Read("drive.dat", []byte(text), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if motions := unloaded(m).Motions; len(motions) != 1 || motions[0].Start != -0.25 || motions[0].Signal != nil {
		t.Errorf("the motions at rest are %v", motions)
	}
}
