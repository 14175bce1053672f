package compat_tests

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/calculix"
	"spacar/internal/disk"
	"spacar/internal/solid"
	"spacar/internal/solid/bricks"
	"spacar/internal/solid/gmsh"
	"spacar/internal/testenv"
	"spacar/keywords"
)

// The solid bar is 100 × 6 × 4, with E = 2000, ν = 0 and a density of 1e-6.
var solidBar = bricks.Bar(r3.Vec{X: 100, Y: 6, Z: 4}, 10, 1, 1)

const (
	barEnds, barClamp = "ATTACH 1 left 1 2\nATTACH 1 right 3 4\nX 1 0 0 0\nX 3 100 0 0\n", "FIX 1\nFIX 2\nDYNE 1\n"
	clampedSolid      = "SOLID 1 bar.msh 1\n" + barEnds + barClamp
	barMaterial       = "MATERIAL 1 2000 1000 1e-6\n"
)

// barFolder has the mesh bar.msh, and the cache.
func barFolder(t *testing.T) string {
	dir := write(t, "bar.msh", solidBar.Text())
	t.Setenv(solid.CacheVariable, filepath.Join(dir, "cache"))
	return dir
}

func analyseIn(t *testing.T, dir string, mode int, texts ...string) *analysis.Result {
	t.Helper()
	m, err := keywords.Read(filepath.Join(dir, "part.dat"), []byte(blocks(texts...)), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Run(t.Context(), m, mode, analysis.Options{AutoDOF: true})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expectSaid(t *testing.T, said []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(said, "\n"), want) {
		t.Errorf("%q is not among %q", want, said)
	}
}

func TestAveragedFacesLetABarContract(t *testing.T) {
	dir, averaged := barFolder(t), strings.NewReplacer("left 1 2", "left 1 2 AVERAGE", "right 3 4", "right 3 4 average")
	r := analyseIn(t, dir, 7, averaged.Replace(clampedSolid), "MATERIAL 1 2000 750 1e-6\nXF 3 0.024 0 0\nCOMPLIANCE 3 4")
	near(t, "stretch", r.Last.Supports[0].Compliance.At(0, 0), 100.0/2000/24, 1e-8)
	near(t, "stress", r.Peak.VonMises, 0.001, 1e-5)

	// Faces that are tied on average hold nothing back in a free part.
	free := func(ties string) []float64 {
		return analyseIn(t, dir, 7, "SOLID 1 bar.msh 1\nDYNE 1\n"+averaged.Replace(ties), "MATERIAL 1 2000 750 1e-6").Frequencies[6:11]
	}
	each(t, "free frequencies", free(barEnds), free("ATTACH 1 left 1 2\nX 1 0 0 0"), 1e-3)
}

func TestASolidThatLiesAskewIsTheSame(t *testing.T) {
	dir, turn := barFolder(t), r3.NewRotation(1, r3.Vec{X: 1, Y: 2, Z: 3})
	var answers [2][]float64
	for k, place := range []func(r3.Vec) r3.Vec{func(p r3.Vec) r3.Vec { return p }, turn.Rotate} {
		grid, at := solidBar, func(x, y, z float64) string { return strings.Trim(fmt.Sprint(place(r3.Vec{X: x, Y: y, Z: z})), "{}") }
		grid.Bend = place
		add(t, dir, "bar.msh", grid.Text())
		r := analyseIn(t, dir, 10, strings.Replace(clampedSolid, "100 0 0", at(100, 0, 0), 1),
			fmt.Sprintf("MATERIAL 1 2000 750 1e-6\nDELXF 3 %s\nXF 4 %s\nGRAVITY %s", at(-1, 2, 1), at(50, 0, 0), at(-500, 0, 100)))
		answers[k] = append(r.Frequencies[:4], r.Peak.VonMises, r.BucklingFactors[0])
	}
	each(t, "frequencies, stress and buckling", answers[1], answers[0], 1e-4)
}

func TestNoModeOfEqualTeethIsMissed(t *testing.T) {
	dir := barFolder(t)
	comb := bricks.Grid{X: []float64{-1, 0, 5, 10}, Y: bricks.Even(-5.5, 5.5, 11), Z: []float64{-0.5, 0.5}, Surfaces: []bricks.Surface{bricks.AtX("left", 0)}}
	comb.Fills = func(p r3.Vec) bool { return p.X < 0 || int(p.Y+5.5)%2 == 0 }
	add(t, dir, "bar.msh", comb.Text())
	f := analyseIn(t, dir, 7, "SOLID 1 bar.msh 1 13\nATTACH 1 left 1 2\nFIX 1\nFIX 2", barMaterial).Frequencies
	if each(t, "six teeth in two directions", f[:12], slices.Repeat(f[:1], 12), 1e-7); f[12] < 5*f[0] {
		t.Errorf("the frequencies are %v", f)
	}
}

func TestOrthotropicAxesAreTheGlobalOnes(t *testing.T) {
	dir := barFolder(t)
	for axis, modulus := range []float64{3000, 2000, 1000} {
		grid, tip := solidBar, [3]float64{}
		grid.Bend = func(p r3.Vec) r3.Vec { return [...]r3.Vec{p, {X: p.Z, Y: p.X, Z: p.Y}, {X: p.Y, Y: p.Z, Z: p.X}}[axis] }
		add(t, dir, "bar.msh", grid.Text())
		tip[axis] = 100
		text := fmt.Sprintf("SOLID 1 bar.msh 1 0\nATTACH 1 left 1 2 AVERAGE\nATTACH 1 right 3 4 AVERAGE\nX 1 0 0 0\nX 3 %g %g %g\n", tip[0], tip[1], tip[2])
		r := analyseIn(t, dir, 7, text+barClamp, "ORTHOTROPIC 1 3000 2000 1000 700 600 500 0.3 0.2 0.1 1e-6\nCOMPLIANCE 3 4")
		near(t, "stretch", r.Last.Supports[0].Compliance.At(axis, axis), 100/modulus/24, 1e-8)
	}
}

func TestTheStressOfASolidHoldsItsOwnWeight(t *testing.T) {
	dir := barFolder(t)
	for _, part := range []string{"SOLID 1 bar.msh 1", "SOLID 1 bar.msh 1 3", "SOLID 1 bar.msh 1\nDYNE 1"} {
		r := analyseIn(t, dir, 7, "HINGE 2 5 2 0 0 1\nFIX 5\nFIX 1\nDYNE 2 1\nATTACH 1 left 1 2\n"+part, barMaterial+"GRAVITY 10 0 0")
		near(t, "ρgL", r.Peak.VonMises, 1e-6*10*100, 1e-5)
		near(t, "the pendulum", r.Frequencies[0], math.Sqrt(10*50/(100*100/3.0+6*6/12.0))/(2*math.Pi), 1e-4)
	}
}

func TestAWarpingFaceCarriesUniformTorsionIntoABeam(t *testing.T) {
	dir := barFolder(t)
	add(t, dir, "bar.msh", bricks.Bar(r3.Vec{X: 10, Y: 1, Z: 8}, 2, 2, 16).Text())
	text := "SOLID 1 bar.msh 1 0\nATTACH 1 left 1 2 7\nATTACH 1 right 3 4 8\nBEAMW 2 3 4 8 5 6 9 0 1 0\nDIVIDE 2 2\nX 1 0 0 0\nX 3 10 0 0\nX 5 20 0 0\nDYNE 2\n" + barClamp
	r := analyseIn(t, dir, 7, text, barMaterial+"SECTION RECT 1 8 2000 1000 1e-6 2\nXF 6 0.001 0 0")
	rate := 0.001 / (1000 * 8.0 / 3 * (1 - 0.63/8))
	for _, node := range []int{7, 8, 9} {
		near(t, "rate of twist", coordinates(r, r.Last.X, node)[0], rate, 2e-3)
	}
	r = analyseIn(t, dir, 7, text, barMaterial+"SECTION RECT 0.5 8 2000 1000 1e-6 2")
	expectSaid(t, r.Warnings, "does not warp as element 2 does")
}

func TestAStretchedWallIsEstimated(t *testing.T) {
	dir := barFolder(t)
	add(t, dir, "bar.msh", bricks.Bar(r3.Vec{X: 100, Y: 0.5, Z: 20}, 20, 1, 4).Text())
	const text = "SOLID 1 bar.msh 1 0\nATTACH 1 left 1 2 AVERAGE\nATTACH 1 right 3 4 AVERAGE\nX 1 0 0 0\nX 3 100 0 0\n" + barClamp
	// Wagner's torque is E t w⁵ τ³/360, beside Saint-Venant's G t³ w τ/3.
	const rate = 0.003
	r := analyseIn(t, dir, 7, text, barMaterial+fmt.Sprint("XF 4 ", 1000*0.125*20/3*(1-0.63/40)*rate, " 0 0"))
	expectSaid(t, r.Warnings, "its walls stretch")
	near(t, "the estimate", r.Model.Elements[0].Element.(solid.Superelement).Part().Neglected(r.Last.Sigma), 2*16e4*rate*rate/120/0.25/(1-0.63/40), 0.25)
	if r = analyseIn(t, dir, 7, text, barMaterial+"XF 4 0 0 1"); slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "walls") }) {
		t.Errorf("plain bending gives %q", r.Warnings)
	}
}

func TestTooFewModesAreEstimated(t *testing.T) {
	dir := barFolder(t)
	few, enough := analyseIn(t, dir, 7, "SOLID 1 bar.msh 1 0\n"+barEnds+barClamp, barMaterial), analyseIn(t, dir, 7, clampedSolid, barMaterial)
	// One cubic beam is 0.47% too high.
	near(t, "the error", few.Frequencies[0]/enough.Frequencies[0]-1, 0.0047, 0.05)
	expectSaid(t, few.Warnings, "from mode 1 on, at")
	expectSaid(t, few.Warnings, "by up to 0.5%")
	if enough.Warnings != nil {
		t.Errorf("the default modes give %q", enough.Warnings)
	}
}

func TestMaterialDampingOfASolid(t *testing.T) {
	r := analyseIn(t, barFolder(t), 1, "SOLID 1 bar.msh 1 0\n"+barEnds+"FIX 1\nFIX 2\nRLSE 1 1\nINPUTX 3 1", barMaterial+"MATDAMP 1 0.5 1\nINPUTX 3 1 100 1e-3\nTIMESTEP 1 1")
	mustMention(t, r.Notes, "leaves out its own vibrations")
	near(t, "force", deformations(r, r.Last.Sigma, 1)[0], 2000*24/100.0*1e-3*(1+0.5/math.Pi), 1e-8)
}

func TestFaultsOfSolidsAreNamed(t *testing.T) {
	dir, grid := barFolder(t), solidBar
	grid.Surfaces = append(slices.Clone(grid.Surfaces), bricks.Surface{Name: "top", Has: func(p r3.Vec) bool { return p.Z == 2 }})
	add(t, dir, "bar.msh", grid.Text())
	for _, c := range [][3]string{
		{"right 3", "rigth 3", `3:10: element 1: there is no surface "rigth"; those that exist are "left", "right", "top"`},
		{"X 3 100", "X 3 0.1", "the mesh seems to be in millimetres"},
		{"X 3 100", "X 3 50", `3:10: element 1: its node at (50, 0, 0) is far from surface "right"`},
		{"right 3", "top 3", `"left" and "top" share node`},
		{"right 3", "left 3", "attached twice"},
		{"bar.msh 1", "none.msh 1", `1:9: element 1: "none.msh": there is no such file`},
		{"bar.msh 1", "cache/.. 1", "no ordinary file"},
		{"bar.msh 1", "bar.msh 2", "material 2 is not defined"},
		{"bar.msh 1", "bar.msh 1 201", "outside the limits of 0 to 200"},
		{"ATTACH 1 right", "ATTACH 2 right", "element 2 is no solid"},
		{"right 3 4", "right 3 4 LOOSE", "takes a warping node, AVERAGE or RIGID"},
		{"right 3 4", "right 3 2", "names node 2 twice"},
		{barEnds, "", "attached to nothing"},
		{"1e-6", "1e-6\nESTIFF 1 5", "takes no ESTIFF"},
	} {
		_, err := keywords.Read(filepath.Join(dir, "part.dat"), []byte(strings.Replace(blocks(clampedSolid, barMaterial), c[0], c[1], 1)), keywords.Options{})
		expectSaid(t, []string{fmt.Sprint(err)}, c[2])
	}
}

func TestDegenerateSolidsAreNamed(t *testing.T) {
	dir := barFolder(t)
	const part = "SOLID 1 bar.msh 1\nATTACH 1 1 1 2\nFIX 1\nFIX 2"
	add(t, dir, "bar.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n$Elements\n2\n1 2 1 1 1 2 3\n2 4 1 1 1 2 3 4\n$EndElements\n")
	expectSaid(t, analyseIn(t, dir, 7, part+"\nDYNE 1", barMaterial).Warnings, "1 linear elements, which are far too stiff")
	for text, want := range map[string]string{
		blocks(part, "MATERIAL 1 2 1 0"):                                  "neither stiffness nor mass",
		blocks(strings.Replace(part, "msh 1", "msh 1 4", 1), barMaterial): "3 internal modes only",
	} {
		_, err := keywords.Read(filepath.Join(dir, "part.dat"), []byte(text), keywords.Options{})
		expectSaid(t, []string{fmt.Sprint(err)}, want)
	}
}

func TestResultsKnowTheirMesh(t *testing.T) {
	dir := barFolder(t)
	add(t, dir, "part.dat", blocks("PARAM e 2000\nSOLID 1 bar.msh 1 2\n"+barEnds+barClamp, "MATERIAL 1 {e} {e/2} 1e-6\nXF 3 0 0.01 0"))
	succeed := func(args ...string) outcome { return spacar(t, dir, args...).expect(t, 0) }
	succeed("sweep", "7", "part", "--grid", "e=1000:3000:4", "--results", "f1,stress", "--jobs", "4")
	first := succeed("7", "part", "--json")
	if kept, _ := os.ReadDir(filepath.Join(dir, "cache")); len(kept) != 1 {
		t.Errorf("the cache holds %v", kept)
	}
	succeed("vtk", "part")
	expectSaid(t, []string{readText(t, dir, "part_vtk", "state_000001.vtp")}, "von_mises")

	thicker := bricks.Bar(r3.Vec{X: 100, Y: 6, Z: 5}, 10, 1, 1).Text()
	add(t, dir, "bar.msh", thicker)
	succeed("view", "part").expect(t, 0, `"bar.msh" has changed since the run`)
	if err := disk.RemoveAll(filepath.Join(dir, "cache")); err != nil {
		t.Fatal(err)
	}
	expectSaid(t, []string{spacar(t, dir, "view", "part").stderr}, "has changed since the run")
	add(t, dir, "bar.msh", solidBar.Text())
	if again := succeed("7", "part", "--json"); again != first {
		t.Errorf("%v is not %v", again, first)
	}
	add(t, dir, "bar.msh", thicker)
	succeed("7", "part").expect(t, 0, "mass 0.003,")
}

// beamMatrices returns the stiffness and mass of the bar as one cubic beam, in Matrix Market's two forms.
func beamMatrices() (stiffness, mass string) {
	const l, m = 100.0, 24 * 100 * 1e-6
	var k, inertia [12][12]float64
	put := func(rows []int, scales []float64, kFactor float64, kPattern []float64, mFactor float64, mPattern []float64) {
		for i := range kPattern {
			a, b := i/len(rows), i%len(rows)
			k[rows[a]][rows[b]], inertia[rows[a]][rows[b]] = kFactor*scales[a]*scales[b]*kPattern[i], mFactor*scales[a]*scales[b]*mPattern[i]
		}
	}
	bends := []float64{12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4}
	swings := []float64{156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4}
	put([]int{0, 6}, []float64{1, 1}, 2000*24/l, []float64{1, -1, -1, 1}, m/6, []float64{2, 1, 1, 2})
	put([]int{3, 9}, []float64{1, 1}, 1000*75/l, []float64{1, -1, -1, 1}, m/6*4, []float64{2, 1, 1, 2})
	put([]int{1, 5, 7, 11}, []float64{1, l, 1, l}, 2000*72/(l*l*l), bends, m/420, swings)
	put([]int{2, 4, 8, 10}, []float64{1, -l, 1, -l}, 2000*32/(l*l*l), bends, m/420, swings)
	stiffness, mass = "%%MatrixMarket matrix coordinate real general\n% a beam\n12 12 144\n", "%%MatrixMarket matrix array real symmetric\n12 12\n"
	for i := range 144 {
		if stiffness += fmt.Sprintf("%d %d %.7g\n", i%12+1, i/12+1, k[i%12][i/12]); i%12 >= i/12 {
			mass += fmt.Sprintf("%.7g\n", inertia[i%12][i/12])
		}
	}
	return stiffness, mass
}

func TestReducedMatricesOfABeam(t *testing.T) {
	dir := barFolder(t)
	stiffness, mass := beamMatrices()
	add(t, dir, "k.mtx", stiffness)
	add(t, dir, "m.mtx", mass)
	const part = "REDUCED 1 k.mtx m.mtx\nATTACH 1 2 3 4\nATTACH 1 1 1 2\nX 1 0 0 0\nX 3 100 0 0\nFIX 1\n"
	r := analyseIn(t, dir, 7, part+"FIX 2\nDYNE 1", "GRAVITY 0 -1e-3 0")
	near(t, "frequency", r.Frequencies[0], 3.53273*math.Sqrt(2000*32/24e-6/1e8)/(2*math.Pi), 1e-5)
	near(t, "sag", coordinates(r, r.Last.X, 3)[1], -24e-9*1e8/(8*2000*72), 1e-5)
	expectSaid(t, r.Warnings, "lacks the geometric stiffness")

	// As a rigid pendulum it falls from the level to the speed √(3g/L), in a quarter of that swing's period.
	quarter := 1.8540746773 * math.Sqrt(2*100/30.0)
	r = analyseIn(t, dir, 1, part+"HINGE 2 5 2 0 0 1\nFIX 5\nDYNE 2 1", fmt.Sprintf("GRAVITY 0 -10 0\nTIMESTEP %v 1", quarter))
	near(t, "speed", deformations(r, r.Last.ED, 2)[0], -math.Sqrt(0.3), 1e-5)

	_, err := keywords.Read(filepath.Join(dir, "part.dat"), []byte(strings.Replace(part, "100", "101", 1)), keywords.Options{})
	expectSaid(t, []string{fmt.Sprint(err)}, "a rigid turn about y strains it")
}

func TestTheMatricesOfCalculiXGiveTheSameSolid(t *testing.T) {
	program, dir := testenv.Tool(t, calculix.Program), barFolder(t)
	mesh, _ := gmsh.Read([]byte(solidBar.Text()))
	input, err := calculix.Part{Mesh: mesh, Young: 2000, Poisson: 0.25, Density: 1e-6}.Free()
	if err != nil {
		t.Fatal(err)
	}
	add(t, dir, "job.inp", input+"*STEP\n*FREQUENCY,SOLVER=MATRIXSTORAGE\n*END STEP\n")
	run := exec.Command(program, "job")
	run.Dir = dir
	if out, err := run.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	own, theirs := analyseIn(t, dir, 7, clampedSolid, "MATERIAL 1 2000 800 1e-6"), analyseIn(t, dir, 7, "CALCULIX 1 job job.inp\n"+barEnds+barClamp, "")
	each(t, "frequencies", theirs.Frequencies[:10], own.Frequencies[:10], 1e-6)
}

func TestFromAStepFileToAMechanism(t *testing.T) {
	testenv.Slow(t)
	dir, source := barFolder(t), filepath.Join(testenv.Root(), "examples", "solid")
	if out, err := exec.Command(testenv.Tool(t, "gmsh"), "-3", "-order", "2", "-optimize_ho", filepath.Join(source, "bracket.geo"), "-o", filepath.Join(dir, "bracket.msh")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	add(t, dir, "bracket.dat", readText(t, source, "bracket.dat"))
	if out := spacar(t, dir, "10", "bracket").expect(t, 0, "Peak von Mises"); out.stderr != "" {
		t.Errorf("the example gives %s", out.stderr)
	}
}
