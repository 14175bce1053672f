package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"spacar/analysis"
	"spacar/internal/calculix"
	"spacar/internal/solid"
	"spacar/internal/solid/gmsh"
	"spacar/internal/testenv"
	"spacar/internal/vec"
	"spacar/keywords"
)

func refereeBracket(t *testing.T, text []byte) (a bracketAnswers) {
	mesh, err := gmsh.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	input, err := calculix.Part{Mesh: mesh, Young: bracketYoung, Poisson: bracketPoisson, Density: bracketDensity}.Clamped("left", "right", bracketTip)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 6 {
		input += fmt.Sprintf("*STEP\n*STATIC\n*CLOAD,OP=NEW\n%d,%d,1\n*NODE PRINT,NSET=TIP\nU\n*END STEP\n", tipNodes[i/3], i%3+1)
	}
	out, err := calculix.Run(t.Context(), input+"*STEP\n*FREQUENCY\n6\n*END STEP\n")
	if err != nil {
		t.Fatal(err)
	}
	for i := range a.compliances {
		moves, err := out.Vectors(calculix.Displacements, tipNodes[i/3])
		if err != nil {
			t.Fatal(err)
		}
		a.compliances[i] = vec.Components(moves[i])[i%3]
	}
	a.frequencies = [6]float64(out.Column("E I G E N V A L U E", 3))
	return a
}

func TestTheStoredBracketIsThatOfCalculiX(t *testing.T) {
	testenv.Slow(t)
	testenv.Tool(t, calculix.Program)
	got := refereeBracket(t, []byte(bracketGrid.Text()))
	for i := range 6 {
		for _, f := range []Figure{{Published: got.frequencies[i], Ours: storedBracket.frequencies[i]}, {Published: got.compliances[i], Ours: storedBracket.compliances[i]}} {
			if f.Tolerance = 1e-5; !f.Holds() {
				t.Fatalf("CalculiX gives %#v", got)
			}
		}
	}
}

const roundedBracket = `SetFactory("OpenCASCADE");
Box(1) = {0, -20, 0, 80, 40, 8};
Box(2) = {0, -20, 0, 8, 40, 60};
Cylinder(3) = {50, 5, -1, 0, 0, 10, 6};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(5) = {Volume{4}; Delete;}{Volume{3}; Delete;};
Fillet{5}{Curve In BoundingBox{7, -21, 7, 9, 21, 9}}{5}
Physical Volume(1) = Volume{:};
Physical Surface("left") = Surface In BoundingBox{79, -21, -1, 81, 21, 9};
Physical Surface("right") = Surface In BoundingBox{-1, -21, 59, 9, 21, 61};
`

func TestABracketOfTetrahedraAgreesWithCalculiX(t *testing.T) {
	testenv.Slow(t)
	testenv.Tool(t, calculix.Program)
	t.Setenv(solid.CacheVariable, "off")
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "1.geo"), []byte(roundedBracket), 0o644); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(testenv.Tool(t, "gmsh"), "-3", "-order", "2", "-bin", "-optimize_ho", "-clmax", "8", filepath.Join(dir, "1.geo")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	m, err := keywords.Read(filepath.Join(dir, "case.dat"), []byte(bracketDeck().text()), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Run(t.Context(), m, 7, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, "1.msh"))
	expectToHold(t, "tetrahedra", refereeBracket(t, text).against(r))
}
