package element

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid"
	"spacar/internal/solid/bricks"
	"spacar/internal/solid/gmsh"
)

var blockSize = r3.Vec{X: 1.5, Y: 0.8, Z: 0.5}

// sampleBodies are of one block: with three kinds of face, with one face, and from its matrices.
var sampleBodies = sync.OnceValues(func() (bodies []*solid.Body, _ error) {
	grid := bricks.Bar(blockSize, 2, 1, 1)
	grid.Surfaces = append(grid.Surfaces, bricks.AtX("middle", 0.75))
	faces := []solid.Attachment{
		{Surfaces: []string{"left"}, Node: r3.Vec{Y: 0.1}}, {Surfaces: []string{"right"}, Node: r3.Vec{X: 1.5}, Warps: true},
		{Surfaces: []string{"middle"}, Node: r3.Vec{X: 0.7, Z: 0.1}, Averaged: true},
	}
	for _, count := range []int{3, 1} {
		mesh, err := gmsh.Read([]byte(grid.Text()))
		if err != nil {
			return nil, err
		}
		elasticity := solid.Orthotropic([3]float64{1, 0.8, 0.6}, [3]float64{0.4, 0.3, 0.2}, [3]float64{0.3, 0.2, 0.1})
		body, err := solid.Reduce(mesh, solid.Request{Attachments: faces[:count], Modes: 2, Elasticity: elasticity, Scale: 1})
		if err != nil {
			return nil, err
		}
		bodies = append(bodies, body)
	}
	stiffness, mass := mat.NewDense(7, 7, nil), mat.NewDense(7, 7, nil)
	for i := range 7 {
		mass.Set(i, i, 1)
		mass.Set(i, 6, 0.1*float64(i+1))
		mass.Set(6, i, 0.1*float64(i+1))
	}
	mass.Set(6, 6, 2)
	stiffness.Set(6, 6, 3)
	given, err := solid.Given(stiffness, mass, faces[:1])
	return append(bodies, given), err
})

func newSolidSample(t testing.TB, index int) *sample {
	bodies, err := sampleBodies()
	if err != nil {
		t.Fatal(err)
	}
	body, spec := bodies[index], Spec{}
	for _, f := range body.Interfaces {
		spec.Points = append(spec.Points, f.Node)
	}
	kind, r := Solid(solid.Part{Body: body, Modulus: 2, Density: 3, Damping: 0.1}), rand.New(rand.NewPCG(1, uint64(index)))
	s := &sample{Element: mustBuild(t, kind, spec), Rand: r, scratch: new(Scratch), n: kind.Coordinates() + body.Modes, ne: len(kind.Deformations)}
	s.start = append(startOf(s), make([]float64, body.Modes)...)
	s.x = s.movedSolid(along(s.start, 1, between(r, s.n, -0.08, 0.08)))
	s.v, s.a = between(r, s.n, -1, 1), between(r, s.n, -1, 1)
	return s
}

func (s *sample) movedSolid(x []float64) []float64 {
	return append(s.moved(x), x[s.Describe().Type.Coordinates():]...)
}

func forSolidSamples(t *testing.T, test func(t *testing.T, s *sample)) {
	for i := range 3 {
		t.Run(fmt.Sprint("Solid/", i), func(t *testing.T) { test(t, newSolidSample(t, i)) })
	}
}

func TestRigidMotionStrainsNoSolid(t *testing.T) {
	forSolidSamples(t, func(t *testing.T, s *sample) {
		for _, x := range [][]float64{s.start, s.x} {
			before, _ := s.deform(x)
			after, _ := s.deform(s.movedSolid(x))
			expectClose(t, "e", after, before, 1e-13)
		}
	})
}

func TestSolidInertiaAgainstLagrange(t *testing.T) {
	forSolidSamples(t, func(t *testing.T, s *sample) { checkInertia(t, s, s.Inertia()) })
}

func TestUniformVelocityTakesNoForceOfASolid(t *testing.T) {
	forSolidSamples(t, func(t *testing.T, s *sample) {
		force := func(v []float64) []float64 {
			return added(s.n, func(f []float64) { s.Inertia().AddForce(s.scratch, s.x, v, s.a, f) })
		}
		faster, at := slices.Clone(s.v), 0
		for _, kind := range s.Describe().Type.Nodes {
			if kind == Position {
				faster[at+1] += 100
			}
			at += kind.Size()
		}
		expectClose(t, "force", force(faster), force(s.v), 1e-12)
	})
}

func TestASolidHasTheInertiaOfItsBlock(t *testing.T) {
	for index := range 2 {
		s := newSolidSample(t, index)
		mass := added(s.n*s.n, func(m []float64) { s.Inertia().AddMass(s.scratch, s.start, m) })
		spin, drift := randomVec(s.Rand, false), randomVec(s.Rand, false)
		v := derivative(func(time float64) []float64 {
			return append(rigidlyMoved(s.Describe().Type, s.start, spin, time*r3.Norm(spin), r3.Scale(time, drift)), 0, 0)
		})
		twice := 0.0
		for i, momentum := range times(mass, v) {
			twice += momentum * v[i]
		}
		a, b, c := blockSize.X, blockSize.Y, blockSize.Z
		want := r3.Norm2(r3.Add(drift, r3.Cross(spin, r3.Vec{X: a / 2}))) + (spin.X*spin.X*(b*b+c*c)+spin.Y*spin.Y*(a*a+c*c)+spin.Z*spin.Z*(a*a+b*b))/12
		expectClose(t, "kinetic energy", []float64{twice}, []float64{3 * a * b * c * want}, 1e-10)
	}
}

func TestASolidDoesNotAllocate(t *testing.T) {
	forSolidSamples(t, func(t *testing.T, s *sample) {
		e, first, second := make([]float64, s.ne), make([]float64, s.n*s.n), make([]float64, s.n*s.n)
		if allocations := testing.AllocsPerRun(5, func() {
			s.Deform(s.scratch, s.x, e, first)
			s.AddHessian(s.scratch, s.x, e, first)
			s.JacobianRates(s.scratch, s.x, s.v, s.a, first, second)
			s.Inertia().AddForce(s.scratch, s.x, s.v, s.a, first)
			s.Inertia().AddMass(s.scratch, s.x, first)
			s.Inertia().AddSensitivity(s.scratch, s.x, s.v, s.a, first, second)
		}); allocations != 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}
