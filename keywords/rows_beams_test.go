package keywords

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/testenv"
	"spacar/model"
)

// readBeams reads two elements in a row, 1 and 3 long, and a second block.
func readBeams(keyword, dynamics string) (*model.Model, error) {
	nodes := []string{"1 2 4 5", "4 5 7 8"}
	if keyword != "BEAM" && keyword != "VBEAM" {
		nodes = []string{"1 2 3 4 5 6", "4 5 6 7 8 9"}
	}
	return Read("beams.dat", fmt.Appendf(nil, "%[1]s 1 %[2]s 0 1 0\n%[1]s 2 %[3]s 0 1 0\nX 4 1\nX 7 4\nFIX 1\nFIX 2\nDYNE 1\nDYNE 2\nEND HALT\n%[4]s\nEND END",
		keyword, nodes[0], nodes[1], dynamics), Options{})
}

func mustReadBeams(t *testing.T, keyword, dynamics string) *model.Model {
	t.Helper()
	m, err := readBeams(keyword, dynamics)
	if err != nil {
		t.Fatal(err)
	}
	if len(m.Warnings) > 0 {
		t.Error(m.Warnings)
	}
	return m
}

func TestSectionReproducesThePivot(t *testing.T) {
	pivot, err := Load(testenv.Shared(t, "cases/original/pivot/pivot.dat"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, width := range []float64{0.046875, 0.046875, 0.09375} {
		got := mustReadBeams(t, "BEAMW", fmt.Sprintf("SECTION RECT %g 0.0002 200e9 79e9 7800 1 2", width)).Elements[0].Describe().Spec
		want := pivot.Elements[i].Describe().Spec
		// The file has fifteen decimals, and its It sums only four terms of Saint-Venant's series.
		for n := 9.0; n < 2000; n += 2 {
			got.Stiffness[1] += 79e9 * 64 * math.Pow(0.0002, 4) / math.Pow(n*math.Pi, 5)
		}
		same := func(a, b float64) bool { return math.Abs(a-b) <= 5e-16+1e-12*b }
		if !floats.EqualFunc(got.Stiffness, want.Stiffness, same) || !floats.EqualFunc(got.Mass, want.Mass, same) {
			t.Errorf("element %d: got %v and %v, want %v and %v", i+1, got.Stiffness, got.Mass, want.Stiffness, want.Mass)
		}
	}
}

func TestSectionOfPlanarElements(t *testing.T) {
	m, err := Read("planar.dat", []byte(`PLBEAM 1 1 2 3 4  PLTRUSS 2 3 5  PLRBEAM 3 3 4 6  X 3 1  X 5 1 1  X 6 2  FIX 1  FIX 2
		END HALT  SECTION RECT 2 6 10 5 3 1 2 3  END END`), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [][2][]float64{{{120, 40, 0.8}, {36, 12}}, {{120}, {36}}, {nil, {36, 12}}} {
		if got := m.Elements[i].Describe().Spec; !floats.EqualApprox(got.Stiffness, want[0], 1e-14) || !floats.EqualApprox(got.Mass, want[1], 1e-14) {
			t.Errorf("element %d: got %v and %v, want %v", i+1, got.Stiffness, got.Mass, want)
		}
	}
}

func TestTaperIsSharedByLength(t *testing.T) {
	m := mustReadBeams(t, "VBEAM", "SECTION TUBE 8 2 10 4 1 1 2  TAPER TUBE 4 1 1 2")
	middle := model.Section{Shape: model.Tube, Y: 7, Z: 7, Wall: 1.75}
	first, second := m.Drawing.Elements[1], m.Drawing.Elements[2]
	if first.Section.Y != 8 || *first.EndSection != middle || *second.Section != middle || second.EndSection.Wall != 1 {
		t.Errorf("sections %v to %v, then %v to %v", first.Section, first.EndSection, second.Section, second.EndSection)
	}
	if got, want := m.Elements[1].Describe().Rigidity(1).EA, 30*math.Pi; math.Abs(got-want) > 1e-12 {
		t.Errorf("EA at the tip is %g, want %g", got, want)
	}
}

func TestValuesOfSpecialBeams(t *testing.T) {
	const steel = "SECTION RECT 1 1 10 4 1 1 2  "
	m := mustReadBeams(t, "TWBEAM", steel+"THINWALL 1 0.1 0.2 0.3 0.4 0.5  WARPSHEAR 1 6 0.01 0.02 0.03  PUBTERMS 2")
	if got := fmt.Sprint(*m.Elements[0].Describe().Spec.ThinWall, *m.Elements[1].Describe().Spec.ThinWall); got !=
		"{0.1 0.2 0.3 0.4 0.5 6 0.01 0.02 0.03 false} {0 0 0 0 0 0 0 0 0 true}" {
		t.Error(got)
	}
	m = mustReadBeams(t, "BEAMT", steel+"WAGNER 1 0")
	if off, own := *m.Elements[0].Describe().Spec.Wagner, *m.Elements[1].Describe().Spec.Wagner; off != 0 || math.Abs(own-1.0/9) > 1e-15 {
		t.Errorf("Wagner rigidities %g and %g", off, own)
	}

	m, err := Read("arc.dat", []byte("CBEAM 1 1 2 3 4  0 0 1  4 1 0  1 0 0  X 3 1  FIX 1  FIX 2  END HALT END END"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if d := m.Elements[0].Describe(); r3.Norm(r3.Sub(d.Axes[0], r3.Unit(r3.Vec{X: 4, Y: 1})))+r3.Norm(r3.Sub(d.EndAxes[0], r3.Vec{X: 1})) > 1e-14 {
		t.Errorf("tangents %v and %v", d.Axes[0], d.EndAxes[0])
	}
}

func TestFaultsOfSectionsAndSpecialBeams(t *testing.T) {
	const steel = "SECTION RECT 1 2 10 4 1 1 2\n"
	for _, c := range [][3]string{
		{"BEAM", "SECTION OVAL 1 2 10 4 1 1", "not one of"},
		{"BEAM", "SECTION RECT 1 2 10 4 1", "element is missing"},
		{"BEAM", "SECTION RECT 0 2 10 4 1 1 2", "must be positive"},
		{"BEAM", "SECTION TUBE 1 0.6 10 4 1 1 2", "wall"},
		{"BEAM", "SECTION CIRC 1 200e9 0.3 7800 1 2", "no material"},
		{"BEAM", "SECTION CIRC 1 10 4 -1 1 2", "density"},
		{"BEAM", "SECTION CIRC 1 10 4 1 3", "element 3 is not defined"},
		{"BEAM", steel + "ESTIFF 1 1 1 1 1", "both a section and an ESTIFF"},
		{"BEAM", steel + "EM 1 1", "both its section and an EM"},
		{"BEAM", steel + "TAPER RECT 1 1 1 2", "cannot taper"},
		{"VBEAM", "TAPER RECT 1 1 1 2", "no section to taper from"},
		{"VBEAM", steel + "TAPER CIRC 1 1 2", "does not fit"},
		{"VBEAM", steel + "TAPER RECT 1 1 2 1", "does not start where"},
		{"VBEAM", steel + "TAPER RECT 1 1 1 1", "already part"},
		{"VBEAMW", steel + "TAPER RECT 1e-4 1 1", "too abruptly"},
		{"BEAMW", steel + "THINWALL 1 0.1", "only a thin-walled beam"},
		{"BEAMW", steel + "WAGNER 1 0", "only a third-order beam"},
		{"TWBEAM", steel + "WARPSHEAR 1 -1", "positive definite"},
	} {
		if _, err := readBeams(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s with %q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}

func TestThirdOrderBeamThatIsRigidInItsPlaneIsWarnedOf(t *testing.T) {
	m, err := Read("leaf.dat", []byte("BEAMT 1 1 2 3 4 5 6 0 1 0  X 4 9  FIX 1  FIX 2  DYNE 1 1 2 3 4  END HALT  SECTION RECT 2 0.1 10 4 1 1  END END"), Options{})
	if err != nil || len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0].Message, "rigid in deformation 5") {
		t.Errorf("got %v, with %v", m, err)
	}
}

func TestBlockedWarpingOfARoundBarIsWarnedOf(t *testing.T) {
	m, err := Read("bar.dat", []byte("BEAMW 1 1 2 3 4 5 6  X 4 9  FIX 1  FIX 2  FIX 3  DYNE 1  END HALT  SECTION CIRC 1 10 4 1 1  END END"), Options{})
	if err != nil || len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0].Message, "does not warp") {
		t.Errorf("got %v, with %v", m, err)
	}
}
