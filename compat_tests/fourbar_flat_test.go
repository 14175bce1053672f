package compat_tests

import (
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/keywords"
)

// Both linkages are driven through their flat position. ARCLENGTH finds the first one's limit point at 0.278, and 40 steps the second one's instability at 0.6.
const (
	loadedFourBar = `PLBEAM 1 11 12 13 14
X 11 -0.01853285 -0.007518885
X 13 0.01853285 0.007518885
PLBEAM 2 21 14 23 24
X 21 0.07413138 0.03007554
X 23 0.1111971 0.04511331
PLBEAM 3 31 44 33 24
X 31 0.2741336 0.03010181
X 33 0.3111949 0.04515048
PLBEAM 4 41 42 43 44
X 41 0.1814694 -0.007524332
X 43 0.2185306 0.007524332
PLRBEAM 5 13 14 21
PLRBEAM 6 23 24 33
PLRBEAM 7 43 44 31
DIVIDE 4 1 2 3 4
FIX 11 FIX 12 FIX 41 FIX 42
RLSE 1 RLSE 2 RLSE 3 RLSE 4
INPUTX 14 1
END
HALT
SECTION RECT 0.0001 0.02 200e9 77e9 7800 1 2 3 4
XM 23 0.1
XM 33 0.1
DELINPX 14 1 -0.6679638
XF 23 0.2419 -0.716
ITERSTEP 30 1
END
END
`
	heavyFourBar = `BEAM 1 11 12 13 14 0 0 1
X 11 -0.00147783 -0.001347597
X 13 0.00147783 0.001347597
BEAM 2 21 14 23 24 0 0 1
X 21 0.07241366 0.06603228
X 23 0.07536932 0.06872747
BEAM 3 31 44 33 24 0 0 1
X 31 0.2724043 0.06525555
X 33 0.2753756 0.06793349
BEAM 4 41 42 43 44 0 0 1
X 41 0.1985143 -0.001338968
X 43 0.2014857 0.001338968
RBEAM 5 13 14 21 0 0 1
RBEAM 6 23 24 33 0 0 1
RBEAM 7 43 44 31 0 0 1
DIVIDE 12 1 2 3 4
FIX 11 FIX 12 FIX 41 FIX 42
RLSE 1 RLSE 2 RLSE 3 RLSE 4
INPUTX 14 4
END
HALT
SECTION RECT 0.02 0.0001 200e9 77e9 7800 1 2 3 4
XM 23 0.1
XM 33 0.1
DELINPX 14 4 -0.5562741
GRAVITY 0 -1.324
END
END
`
)

func TestLongStepsReportWhatALinkageMeetsOnTheWay(t *testing.T) {
	for text, want := range map[string]string{loadedFourBar: "at load fraction 0.278", heavyFourBar: "unstable on the way, at load fraction 0.59"} {
		m, err := keywords.Read("fourbar.dat", []byte(text), keywords.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var said string
		if r, err := analysis.Run(t.Context(), m, 10, analysis.Options{AutoDOF: true, NoMeshCheck: true}); err != nil {
			said = err.Error()
		} else {
			said = strings.Join(r.Warnings, "\n")
		}
		if !strings.Contains(said, want) {
			t.Errorf("%q lacks %q", said, want)
		}
	}
}
