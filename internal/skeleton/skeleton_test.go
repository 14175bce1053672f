package skeleton

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spacar/internal/toy"
)

func TestLogUndoesExpAndHasItsSlopes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, scale := range []float64{0, 1e-9, 1e-3, 0.3} {
		var strain twist
		for i := range strain {
			strain[i] = scale * r.NormFloat64()
		}
		const h = 1e-6
		byFirst, bySecond := strain.slopes()
		for i := range strain {
			toy.Near(t, "log of exp", strain.exp().log()[i], strain[i], 1e-10)
			var nudge twist
			nudge[i] = h
			first, second := nudge.exp().inverse().after(strain.exp()).log(), strain.exp().after(nudge.exp()).log()
			for j := range strain {
				toy.Near(t, "slope by the first", byFirst[i][j], (first[j]-strain[j])/h, 1e-4)
				toy.Near(t, "slope by the second", bySecond[i][j], (second[j]-strain[j])/h, 1e-4)
			}
		}
	}
}

const cantilever = `PLBEAM 1 1 2 3 4  PLBEAM 2 3 4 5 6  PLBEAM 3 5 6 7 8  PLBEAM 4 7 8 9 10
X 3 0.25 0  X 5 0.5 0  X 7 0.75 0  X 9 1 0  FIX 1  FIX 2  RLSE 1  RLSE 2  RLSE 3  RLSE 4  INPUTX 10 1
`

const leafStiffness = "ESTIFF 1 1e6 1  ESTIFF 2 1e6 1  ESTIFF 3 1e6 1  ESTIFF 4 1e6 1"

// A leaf whose free end is turned bends into a circle.
func TestALeafKeepsItsLength(t *testing.T) {
	m := toy.Read(t, cantilever, leafStiffness)
	k, err := New(m)
	toy.Must(t, err)
	const angle = 1.2
	x, target := slices.Clone(m.X0), slices.Clone(m.X0)
	target[len(target)-1] = angle
	if k.Walk(target) != 1 {
		t.Fatal("the walk fails")
	}
	k.Carry(x, target)
	for point := range 5 {
		turn := angle * float64(point) / 4
		for axis, want := range []float64{math.Sin(turn) / angle, (1 - math.Cos(turn)) / angle, turn} {
			toy.Near(t, "a coordinate", x[3*point+axis], want, 2e-3)
		}
	}
}

func TestWhatHasNoSkeletonIsNamed(t *testing.T) {
	for want, blocks := range map[string][2]string{
		"element 5 is no beam":               {cantilever + "PLTRUSS 5 9 11  X 11 1 1  RLSE 5  FIX 11", leafStiffness + " ESTIFF 5 1"},
		"node 9 is a pivot":                  {cantilever + "PLBEAM 5 9 12 11 13  X 11 1 1", leafStiffness},
		"element 5 has a driven deformation": {cantilever + "PLBEAM 5 9 10 11 12  X 11 1 1  INPUTE 5 1", leafStiffness},
		"element 5 has a released":           {cantilever + "PLBEAM 5 9 10 11 12  X 11 1 1  RLSE 5", leafStiffness},
		"no flexible beam":                   {"PLBEAM 1 1 2 3 4  X 3 1 0  FIX 1  INPUTX 2 1", ""},
	} {
		if _, err := New(toy.Read(t, blocks[:]...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
