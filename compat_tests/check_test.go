package compat_tests

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"spacar/analysis"
)

// mend adds the lines that a diagnosis suggests to the first block.
func mend(text, diagnosis string) string {
	suggested := regexp.MustCompile(`(?m)^\s+(RLSE|DYNE|DYNX) .*$`).FindAllString(diagnosis, -1)
	return strings.Replace(text, "\nEND", "\n"+strings.Join(suggested, "\n")+"\nEND", 1)
}

func TestOverConstraintIsNamedAndMended(t *testing.T) {
	text := regexp.MustCompile(`(?m)^RLSE\s+3\s.*$`).ReplaceAllString(example(t, "pf3d"), "RLSE 3 5 6")
	dir := write(t, "a.dat", text)
	phrases := []string{"over-constrained by 3", "Over-constraint 3:", "fights element"}
	spacar(t, dir, "7", "a").expect(t, 2, phrases...)
	add(t, dir, "a.dat", mend(text, spacar(t, dir, "check", "a").expect(t, 2, phrases...).stdout))
	spacar(t, dir, "check", "a").expect(t, 0, "exactly constrained")
	each(t, "frequency", runJSON(t, dir, "7", "a").Frequencies, tutorialFrequencies["pf3d"], 1e-6)
}

func TestRightCountButSingular(t *testing.T) {
	// Two rigid bars in line hold the middle node twice along x, and not at all across.
	text := blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0\nX 3 2 0\nFIX 1\nFIX 3", "XM 2 1\nESTIFF 1 1\nESTIFF 2 1")
	dir := write(t, "a.dat", text)
	o := spacar(t, dir, "check", "a").expect(t, 2, "count is right", "node 2 can move along y", "is rigid, and fights element")
	add(t, dir, "a.dat", mend(text, o.stdout))
	each(t, "frequency", runJSON(t, dir, "7", "a").Frequencies, []float64{0}, 0)

	// The guide moves sideways, so its height is no DOF.
	add(t, dir, "a.dat", regexp.MustCompile(`(?m)^DYNX.*$`).ReplaceAllString(example(t, "pf2d"), "DYNX 3 2"))
	spacar(t, dir, "7", "a").expect(t, 2, "coordinate 2 of node 3 is declared a DOF, but follows from", "Take out of the first block: DYNX 3 2")
}

func TestAutoDOF(t *testing.T) {
	text := regexp.MustCompile(`(?m)^(RLSE|DYNE|DYNX).*$`).ReplaceAllString(example(t, "pf3d6dof"), "")
	dir := write(t, "a.dat", strings.Replace(text, "\nEND", "\nRLSE 1\nRLSE 3\nEND", 1))
	spacar(t, dir, "7", "a").expect(t, 2, "under-constrained by 6")
	each(t, "frequencies", runJSON(t, dir, "9", "a", "--auto-dof").Frequencies, tutorialFrequencies["pf3d6dof"], 1e-6)
	outcome{stdout: readText(t, dir, "a.log")}.expect(t, 0, "DOFs chosen", "DYNE ")
}

func TestComplianceOfACantilever(t *testing.T) {
	const l, ea, gj, eiy, eiz = 2.0, 1e6, 30, 50, 70
	beam := row{"BEAM", 3, l}
	dir := write(t, "a.dat", blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e6 30 50 70")+"DELXF 7 1e-9\nITERSTEP 10 2"))
	spacar(t, dir, "10", "a", "--compliance", "7,8").expect(t, 0, "Compliance at nodes 7 and 8", "Stiffness at nodes 7 and 8")
	steps := runJSON(t, dir, "10", "a", "--compliance", "7,8").Steps
	var c, k [6][6]float64
	c[0][0], c[3][3], k[0][0], k[3][3] = l/ea, l/gj, ea/l, gj/l
	for _, plane := range []struct {
		u, r     int
		ei, sign float64
	}{{1, 5, eiz, 1}, {2, 4, eiy, -1}} {
		u, r, ei := plane.u, plane.r, plane.ei
		c[u][u], c[r][r], c[u][r], c[r][u] = l*l*l/(3*ei), l/ei, plane.sign*l*l/(2*ei), plane.sign*l*l/(2*ei)
		k[u][u], k[r][r], k[u][r], k[r][u] = 12*ei/(l*l*l), 4*ei/l, -plane.sign*6*ei/(l*l), -plane.sign*6*ei/(l*l)
	}
	sbx := open(t, dir, "a.sbx")
	for state, step := range steps {
		for i := range 6 {
			alike(t, "compliance", step.Supports[0].Compliance[i], c[i][:], 1e-9)
			alike(t, "stiffness", step.Supports[0].Stiffness[i], k[i][:], 1e-9)
			alike(t, "CMPL", sbx.at(state, "CMPL")[6*i:6*i+6], c[i][:], 1e-9)
		}
	}
	if len(steps) != 3 {
		t.Errorf("%d states, want 3", len(steps))
	}
}

func TestRigidAndLooseDirections(t *testing.T) {
	guide := analyse(t, 8, strings.Replace(example(t, "pf2d"), "ESTIFF", "COMPLIANCE 3 4\nESTIFF", 1)).Steps[0].Supports[0]
	near(t, "drive stiffness", guide.Stiffness.At(0, 0), 945, 1e-12)
	if !math.IsInf(guide.Stiffness.At(1, 1), 1) || !math.IsInf(guide.Stiffness.At(2, 2), 1) {
		t.Errorf("the rigid directions have the stiffness %v", guide.Stiffness.Data)
	}

	// A bar on a pin has no stiffness across, and EA/l along.
	bar := analyse(t, 7, blocks("PLBEAM 1 1 2 3 4\nX 3 2 0\nFIX 1\nDYNX 2\nDYNE 1", "ESTIFF 1 10 3\nEM 1 1\nCOMPLIANCE 3 4"),
		analysis.Options{}).Steps[0].Supports[0]
	near(t, "axial compliance", bar.Compliance.At(0, 0), 0.2, 1e-9)
	if !math.IsInf(bar.Compliance.At(1, 1), 1) || !math.IsNaN(bar.Stiffness.At(1, 1)) {
		t.Errorf("the loose direction has the compliance %v", bar.Compliance.Data)
	}
}

// Euler parameter 4 is 1 at half a turn, where it no longer describes the rotation.
func TestSingularDOFDoesNotStopARun(t *testing.T) {
	dir := write(t, "a.dat", blocks("HINGE 1 1 2 0 0 1\nFIX 1\nRLSE 1 1\nDYNX 2 4",
		"ESTIFF 1 2\nXM 2 1 0 0 1 0 0.5\nDELXF 2 0 0 12.566370614359172\nITERSTEP 10 4"))
	each(t, "frequency", runJSON(t, dir, "10", "a").Frequencies, []float64{1 / math.Pi}, 1e-9)
	near(t, "angle", open(t, dir, "a.sbd").entry(-1, "E", "LE", 1, 1), 2*math.Pi, 1e-10)
}
