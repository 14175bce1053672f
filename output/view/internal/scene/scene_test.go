package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/keywords"
	"spacar/model"
)

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := keywords.Read("model.dat", []byte(text), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const (
	cantilever = "BEAM 1 1 2 3 4 0 1 0  X 3 2 0 0  FIX 1  FIX 2  DYNE 1  END HALT END END VISUALIZATION "
	linkage    = `HINGE 1 1 2 0 0 1  BEAM 2 3 2 4 5 0 0 1  HINGE 3 5 6 1 0 0  HINGE 4 6 7 0 1 0  RBEAM 5 4 7 8 0 0 1  TRUSS 6 8 9
		X 4 1 1 0  X 8 2 1 1  X 9 3 0 0  FIX 1  FIX 3  FIX 9  END HALT END END VISUALIZATION `
)

// volume is positive if the faces look outward (Gauss).
func volume(points []r3.Vec, part Part) (v float64) {
	for _, face := range part.Faces {
		v += r3.Dot(points[face[0]], Normal(points, face)) / 3
	}
	return v
}

func TestSectionsHaveTheirVolume(t *testing.T) {
	polygon := 20 / (2 * math.Pi) * math.Sin(2*math.Pi/20) // of a circle's area
	for _, c := range []struct {
		start, end model.Section
		want       float64
	}{
		{model.Section{Y: 0.3, Z: 0.01}, model.Section{Y: 0.3, Z: 0.01}, 2 * 0.003},
		{model.Section{Y: 0.3, Z: 0.1}, model.Section{Y: 0.1, Z: 0.1}, 2 * 0.02},
		{model.Section{Shape: model.Circle, Y: 0.2, Z: 0.2}, model.Section{Shape: model.Circle, Y: 0.2, Z: 0.2}, 2 * math.Pi * 0.01 * polygon},
		{model.Section{Shape: model.Tube, Y: 0.2, Z: 0.2, Wall: 0.02}, model.Section{Shape: model.Tube, Y: 0.2, Z: 0.2, Wall: 0.02}, 2 * math.Pi * 0.0036 * polygon},
	} {
		m := parse(t, cantilever)
		m.Drawing.Elements = map[int]model.Appearance{1: {Section: &c.start, EndSection: &c.end}}
		s := New(m)
		points := s.Place()
		for i := range points {
			points[i] = r3.Add(points[i], r3.Vec{X: 1, Y: 2, Z: 3}) // so that both caps count
		}
		if got := volume(points, s.Parts[0]); math.Abs(got/c.want-1) > 1e-10 {
			t.Errorf("%+v: volume %v, want %v", c.start, got, c.want)
		}
		if _, high := bounds(s.Place()[:s.Parts[0].End]); math.Abs(high.Y-c.start.Y/2) > 1e-12 {
			t.Errorf("%+v reaches to y = %v", c.start, high.Y)
		}
	}
}

func TestRigidMotionMovesTheMeshRigidly(t *testing.T) {
	m, random := parse(t, linkage+"TRUSSVIS 0"), rand.New(rand.NewPCG(5, 6))
	s := New(m)
	rest := s.Place()
	for _, angle := range []float64{1e-9, 0.3, 2, 3, math.Pi - 1e-9, math.Pi, 5} {
		shift := r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
		turn := r3.NewRotation(angle, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
		x := slices.Clone(m.X0)
		for _, node := range m.Nodes {
			if node.Kind == element.Orientation {
				copy(node.Of(x), []float64{turn.Real, turn.Imag, turn.Jmag, turn.Kmag})
				continue
			}
			p := r3.Add(shift, turn.Rotate(vector(node.Of(x))))
			copy(node.Of(x), []float64{p.X, p.Y, p.Z})
		}
		moved := s.Place(s.Motion(x))
		for _, part := range s.Parts {
			for v := part.First; v < part.End && part.Element != 0; v++ {
				if miss := r3.Norm(r3.Sub(moved[v], r3.Add(shift, turn.Rotate(rest[v])))); !(miss < 1e-12) {
					t.Fatalf("angle %v: element %d is off by %v", angle, part.Element, miss)
				}
			}
		}
	}
}

// A force at the tip bends a cantilever to ξ²(3 − ξ)/2, with the end slope 3/(2 l).
func TestModeOfACantilever(t *testing.T) {
	m := parse(t, cantilever+"ENLARGEFACTOR 0.1  BEAMVIS 1e-9 1e-9")
	s, shape := New(m), make([]float64, len(m.X0))
	m.Nodes[2].Of(shape)[1], m.Nodes[3].Of(shape)[3] = -7e5, -7e5*0.75/2
	mode := s.Mode(m.X0, shape)
	for i, station := range s.Stations {
		xi := station.Point.X / 2
		if want := -0.1 * xi * xi * (3 - xi) / 2; math.Abs(mode[i].Shift.Y-want) > 1e-8 {
			t.Errorf("at ξ = %v the mode is %v, want %v", xi, mode[i].Shift.Y, want)
		}
	}
}

func TestDrawingKeywords(t *testing.T) {
	s := New(parse(t, linkage+"TRANSPARENCY 0.5  HINGEVIS 4 0.4 0.05  STEPLINE 0.25  BEAMVIS 2 0.1 0.1  DONOTDRAW 5  GRAPHICS 2 FACECOLOR 1 0 0 OPACITY 0.25"))
	points, parts := s.Place(), map[int]Part{}
	for _, part := range s.Parts {
		parts[part.Element] = part
		if !(volume(points, part) > 0) {
			t.Errorf("a part of element %d is inside out", part.Element)
		}
	}
	if _, drawn := parts[5]; drawn || parts[2].Color != (model.Color{1, 0, 0}) || parts[2].Opacity != 0.25 || parts[6].Opacity != 0.5 {
		t.Errorf("element 5 drawn: %v; element 2 is %v at %v, element 6 at %v", drawn, parts[2].Color, parts[2].Opacity, parts[6].Opacity)
	}
	if pieces := s.Vertices[parts[2].End-1].Station - s.Vertices[parts[2].First].Station; pieces != 4 {
		t.Errorf("the beam has %d pieces, want 4", pieces)
	}
	// Hinge 4 is tied to node 4 through its second orientation.
	low, high := bounds(points[parts[4].First:parts[4].End])
	if r3.Norm(r3.Sub(low, r3.Vec{X: 0.95, Y: 0.8, Z: -0.05}))+r3.Norm(r3.Sub(high, r3.Vec{X: 1.05, Y: 1.2, Z: 0.05})) > 1e-12 {
		t.Errorf("hinge 4 spans %v to %v", low, high)
	}
}
