package gmsh

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/bricks"
	"spacar/internal/solid/cell"
	"spacar/internal/testenv"
)

// measures returns the volume of a mesh, and the areas of its skin and of its first surface.
func measures(m *cell.Mesh) (sums [3]float64, _ error) {
	topology, err := m.Check()
	if err != nil {
		return sums, err
	}
	first, err := topology.SidesOf(m.Surfaces[:min(1, len(m.Surfaces))])
	for i, cells := range [][]cell.Cell{m.Cells, topology.Skin(), first} {
		for _, c := range cells {
			for q := range c.Mass {
				sums[i] += m.Measure(c, &c.Mass[q], nil)
			}
		}
	}
	return sums, err
}

// The volume is in two groups, so that format 2 writes it twice.
const box = `Point(1) = {0, 0, 0, 2};
Extrude {1, 0, 0} { Point{1}; Layers{1}; }
base[] = Extrude {0, 2, 0} { Curve{1}; Layers{2}; SIDES };
Extrude {0, 0, 3} { Surface{base[1]}; Layers{2}; CELLS }
Physical Surface("the base") = {-base[1]};
Physical Volume(7) = {1};
Physical Volume(8) = {1};
`

func TestEveryCellAndFormatOfGmsh(t *testing.T) {
	testenv.Slow(t)
	program := testenv.Tool(t, "gmsh")
	for _, c := range []struct {
		sides, cells, flags string
		nodes               int
	}{
		{"", "", "-format msh22", 4},
		{"", "", "-order 2 -format msh41 -bin -save_parametric", 10},
		{"Recombine;", "Recombine;", "-format msh41 -save_parametric -save_all", 8},
		{"Recombine;", "Recombine;", "-order 2 -format msh22 -bin", 27},
		{"Recombine;", "Recombine;", "-string Mesh.SecondOrderIncomplete=1; -order 2", 20},
		{"", "Recombine;", "-bin", 6},
		{"", "Recombine;", "-order 2", 18},
		{"", "Recombine;", "-string Mesh.SecondOrderIncomplete=1; -order 2 -format msh22", 15},
	} {
		dir := t.TempDir()
		script := strings.NewReplacer("SIDES", c.sides, "CELLS", c.cells).Replace(box)
		if err := os.WriteFile(filepath.Join(dir, "box.geo"), []byte(script), 0o644); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command(program, append(strings.Fields(c.flags), "-3", filepath.Join(dir, "box.geo"))...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		data, _ := os.ReadFile(filepath.Join(dir, "box.msh"))
		m, err := Read(data)
		if err != nil {
			t.Fatalf("%d nodes: %v", c.nodes, err)
		}
		got, err := measures(m)
		if err != nil || m.Cells[0].Nodes != c.nodes || m.Surfaces[0].Name != "the base" || math.Abs(got[0]-6)+math.Abs(got[1]-22)+math.Abs(got[2]-2) > 1e-9 {
			t.Errorf("%d nodes: got %d, the measures %v of %q, and %v", c.nodes, m.Cells[0].Nodes, got, m.Surfaces[0].Name, err)
		}
		for cut := 0; cut < len(data)-len("Elements\n"); cut += 97 {
			if m, err := Read(data[:cut]); err == nil && len(m.Cells) > 0 {
				t.Errorf("%d nodes: the first %d bytes pass", c.nodes, cut)
			}
		}
	}
}

const tetrahedron = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 1 0\n1 0 0 0 1 1 0 1 5 0\n$EndEntities\n" +
	"$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes\n$Elements\n2 2 1 2\n2 1 2 1\n1 1 2 3\n3 1 4 1\n2 1 2 3 4\n$EndElements\n"

func TestFaultsAreNamed(t *testing.T) {
	hinged := bricks.Bar(r3.Vec{X: 3, Y: 2, Z: 1}, 3, 2, 1)
	hinged.Fills = func(p r3.Vec) bool { return p.X < 2 == (p.Y < 0) }
	changed := func(from, to string) string { return strings.Replace(tetrahedron, from, to, 1) }
	for want, mesh := range map[string]string{
		"is no Gmsh mesh":                          "solid stl",
		`format "4" is not read`:                   changed("4.1", "4"),
		"line 25: element 2 has node 9":            changed("2 1 2 3 4", "2 1 2 3 9"),
		"node 3 is defined twice":                  changed("3\n4\n", "3\n3\n"),
		"node 2 has a coordinate that is no":       changed("1 0 0\n", "NaN 0 0\n"),
		"counts 99999999999 items":                 changed("3 1 0 4", "3 1 0 99999999999"),
		"is a pyramid":                             changed("3 1 4 1", "3 1 7 1"),
		"element 2 at (1, 0, 0) is inverted":       changed("2 1 2 3 4", "2 2 1 3 4"),
		"element 2 at (0, 0, 0) is inverted or fl": changed("0 0 1\n", "1 1 0\n"),
		"no volume elements":                       changed("3 1 4 1\n2 1 2 3 4", "3 1 4 0"),
		"surface 5 does not lie on":                changed("1 1 2 3", "1 1 2 2"),
		"a loose piece of 1 elements holds elemen": hinged.Text(),
	} {
		m, err := Read([]byte(mesh))
		if err == nil {
			_, err = measures(m)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(tetrahedron))
	f.Add([]byte(bricks.Bar(r3.Vec{X: 2, Y: 1, Z: 1}, 2, 1, 1).Text()))
	const one = "\x01\x00\x00\x00"
	f.Add([]byte("$MeshFormat\n2.2 1 8\n" + one + "\n$EndMeshFormat\n$Nodes\n1\n" + one + strings.Repeat("\x00", 24) + "\n$EndNodes\n$Elements\n1\n\x04\x00\x00\x00" + strings.Repeat(one, 8) + "\n$EndElements\n"))
	f.Add([]byte("$MeshFormat\n4.1 1 8\n" + one + "\n$EndMeshFormat\n$Nodes\n" + strings.Repeat(one+"\x00\x00\x00\x00", 4) + strings.Repeat(one, 3) + strings.Repeat(one+"\x00\x00\x00\x00", 6) + "\n$EndNodes\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Read(data)
		if err != nil {
			return
		}
		if sums, err := measures(m); err == nil && !(sums[0] > 0) {
			t.Errorf("a mesh with the volume %g passes", sums[0])
		}
	})
}
