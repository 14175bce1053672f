package stress

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/model"
)

const (
	young   = 200e9
	shear   = young / 2.6
	density = 7800
)

// leaf is 100 by 10 by 0.3 mm, as in section 4.3 of Dwarshuis (2022).
var leaf = model.Section{Y: 0.3e-3, Z: 10e-3}

// rig describes a straight cantilever along x, clamped at the origin. Station i
// has the position, orientation and warping nodes 3i+1, 3i+2 and 3i+3.
type rig struct {
	kind     *element.Type
	section  model.Section
	elements int
	length   float64
	// reversed elements run towards the clamp.
	reversed func(i int) bool
	tip      [6]float64
	gravity  r3.Vec
	// held lists the stations whose warping is fixed.
	held []int
}

func constants(s model.Section) (area, it, iy, iz, iw float64) {
	if s.Shape != model.Rectangle {
		bore := 0.0
		if s.Shape == model.Tube {
			bore = s.Y - 2*s.Wall
		}
		i := math.Pi / 64 * (math.Pow(s.Y, 4) - math.Pow(bore, 4))
		return math.Pi / 4 * (s.Y*s.Y - bore*bore), 2 * i, i, i, 0
	}
	area = s.Y * s.Z
	t, w := min(s.Y, s.Z), max(s.Y, s.Z)
	return area, area * t * t / 3 * (1 - 0.63*t/w), area * s.Z * s.Z / 12, area * s.Y * s.Y / 12, area * area * area / 144
}

func (r rig) definition() model.Definition {
	area, it, iy, iz, iw := constants(r.section)
	stiffness := []float64{young * area, shear * it, young * iy, young * iz, 0, 0, young * iw}
	perEnd, dim := len(r.kind.Nodes)/2, r.kind.Nodes[0].Size()
	def := model.Definition{Gravity: r.gravity}
	def.Drawing.Elements = map[int]model.Appearance{}
	var direction *r3.Vec
	if dim == 2 {
		stiffness = []float64{young * area, young * iz}
	} else {
		direction = &r3.Vec{Y: 1}
	}
	classify := func(q model.Quantity, class model.Class) {
		def.Classes = append(def.Classes, model.Classification{Quantity: q, Class: class})
	}
	for i := range r.elements {
		p, q := []int{3*i + 1, 3*i + 2, 3*i + 3}[:perEnd], []int{3*i + 4, 3*i + 5, 3*i + 6}[:perEnd]
		if r.reversed != nil && r.reversed(i) {
			p, q = q, p
		}
		def.Elements = append(def.Elements, model.ElementDef{Number: i + 1, Type: r.kind, Nodes: append(p[:perEnd:perEnd], q...), Direction: direction})
		def.Points = append(def.Points, model.Values{Number: 3*i + 4, Values: []float64{r.length * float64(i+1) / float64(r.elements), 0, 0}[:dim]})
		def.Stiffness = append(def.Stiffness, model.Values{Number: i + 1, Values: stiffness})
		def.ElementMass = append(def.ElementMass, model.Values{Number: i + 1, Values: []float64{density * area}})
		def.Drawing.Elements[i+1] = model.Appearance{Section: &r.section}
		classify(model.Deformation(i+1, 0), model.Dynamic)
	}
	classify(model.Coordinate(1, 0), model.Fixed)
	classify(model.Coordinate(2, 0), model.Fixed)
	for _, station := range r.held {
		classify(model.Coordinate(3*station+3, 0), model.Fixed)
	}
	return def
}

func build(t testing.TB, def model.Definition) *model.Model {
	t.Helper()
	m, err := model.Build(def)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func (r rig) solve(t testing.TB) (*model.Model, State) {
	t.Helper()
	m := build(t, r.definition())
	return m, r.state(t, m)
}

// state solves the linear problem. It keeps the undeformed coordinates, so that
// the closed forms of linear theory apply exactly.
func (r rig) state(t testing.TB, m *model.Model) State {
	t.Helper()
	n, ne := len(m.X0), len(m.EClass)
	jacobian, moduli, load := mat.NewDense(ne, n, nil), mat.NewDense(ne, ne, nil), make([]float64, n)
	gravity := make([]float64, n)
	for _, node := range m.Nodes {
		if node.Kind.IsPosition() {
			copy(node.Of(gravity), []float64{r.gravity.X, r.gravity.Y, r.gravity.Z})
		}
	}
	var scratch element.Scratch
	for i := range m.Elements {
		el := &m.Elements[i]
		x, size := gather(nil, m.X0, el), len(el.Coordinates)
		e, d, s, weight := make([]float64, el.Count), make([]float64, el.Count*size), make([]float64, el.Count*el.Count), make([]float64, size)
		el.Deform(&scratch, x, e, d)
		el.Moduli(e, s, make([]float64, len(s)))
		if el.Inertia() != nil {
			el.Inertia().AddForce(&scratch, x, make([]float64, size), gather(nil, gravity, el), weight)
		}
		moduli.Slice(el.Start, el.Start+el.Count, el.Start, el.Start+el.Count).(*mat.Dense).Copy(mat.NewDense(el.Count, el.Count, s))
		for j, at := range el.Coordinates {
			load[at] += weight[j]
			for row := range el.Count {
				jacobian.Set(el.Start+row, at, d[row*size+j])
			}
		}
	}
	tip, _ := m.NodeIndex(3*r.elements + 1)
	forces := []float64{r.tip[0], r.tip[1], r.tip[2], 0, 2 * r.tip[3], 2 * r.tip[4], 2 * r.tip[5]}
	if m.Planar() {
		forces = []float64{r.tip[0], r.tip[1], r.tip[5]}
	}
	for i, f := range forces {
		load[m.Nodes[tip].Start+i] += f
	}

	var stressing, k mat.Dense
	stressing.Mul(moduli, jacobian)
	k.Mul(jacobian.T(), &stressing)
	for _, node := range m.Nodes {
		for i := node.Start; i < node.Start+node.Kind.Size(); i++ {
			if m.XClass[i] == model.Fixed || node.Kind == element.Orientation && i == node.Start {
				k.SetRow(i, make([]float64, n))
				k.SetCol(i, make([]float64, n))
				k.Set(i, i, 1)
				load[i] = 0
			}
		}
	}
	var u, sigma mat.VecDense
	if err := u.SolveVec(&k, mat.NewVecDense(n, load)); err != nil && u.Len() == 0 {
		t.Fatal(err)
	}
	sigma.MulVec(&stressing, &u)
	return State{X: m.X0, E: make([]float64, ne), Sigma: sigma.RawVector().Data}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.9g, want %.9g within %g", what, got, want, tolerance)
	}
}
