package element

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

var allTypes = []*Type{
	Beam, WarpingBeam, Truss, Hinge, Pinbody, RigidBeam,
	PlanarBeam, PlanarTruss, PlanarHinge, PlanarPinbody, PlanarRigidBeam,
	ThirdOrderBeam, ThinWalledBeam, TaperedBeam, TaperedWarpingBeam, CurvedBeam, CurvedWarpingBeam,
	FibreBeam, WarpingFibreBeam, PlanarFibreBeam,
}

// A sample is a random element in a random state of motion. Its Euler
// parameters lie off the unit sphere, as they do during an iteration.
type sample struct {
	Element
	*rand.Rand
	scratch        *Scratch
	n, ne          int
	start, x, v, a []float64
}

func between(r *rand.Rand, n int, low, high float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = low + (high-low)*r.Float64()
	}
	return values
}

func randomVec(r *rand.Rand, planar bool) r3.Vec {
	v := position(between(r, 3, -1, 1), 0, 3)
	if planar {
		v.Z = 0
	}
	return v
}

func randomSpec(r *rand.Rand, t *Type) Spec {
	planar := t.Nodes[0].IsPlanar()
	p := randomVec(r, planar)
	chord := r3.Scale(1+r.Float64(), r3.Unit(randomVec(r, planar)))
	direction := r3.Cross(chord, randomVec(r, false))
	spec := Spec{
		Points: []r3.Vec{p, r3.Add(p, chord)}, Terms: Terms(r.IntN(3)),
		Stiffness: between(r, 7, 0.5, 2), Damping: between(r, 4, 0.5, 2),
		Mass: between(r, 6, 0.5, 2), Preload: between(r, 1, -1, 1),
	}
	if !planar {
		spec.Direction = &direction
	}
	addExtras(r, t, &spec)
	return spec
}

// addExtras adds what the newer beams need.
func addExtras(r *rand.Rand, t *Type, spec *Spec) {
	switch t {
	case CurvedBeam, CurvedWarpingBeam:
		chord := r3.Sub(spec.Points[1], spec.Points[0])
		p, q := vec.Plus(chord, 0.2, randomVec(r, false)), vec.Plus(chord, 0.2, randomVec(r, false))
		spec.Tangent, spec.EndTangent, spec.Terms = &p, &q, AllTerms
	case ThirdOrderBeam:
		spec.Terms = AllTerms
	case ThinWalledBeam:
		v := between(r, 7, -0.1, 0.1)
		spec.ThinWall = &ThinWall{Ys: v[0], Zs: v[1], BetaY: v[2], BetaZ: v[3], GDw: 1, GDyz: v[4], GDyw: v[5], GDzw: v[6]}
	case TaperedBeam, TaperedWarpingBeam:
		first, growth := CrossSection{spec.Stiffness, spec.Mass}, between(r, 7, 0, 1)
		spec.Profile = func(xi float64) CrossSection {
			return CrossSection{along(first.Stiffness, xi, growth), along(first.Mass, xi, growth[:6])}
		}
	}
}

func mustBuild(t testing.TB, kind *Type, spec Spec) Element {
	t.Helper()
	el, err := kind.Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	return el
}

func startOf(el Element) []float64 {
	d := el.Describe()
	return initialCoordinates(d, make([]float64, d.Type.Coordinates()))
}

func newSample(t testing.TB, kind *Type, seed uint64) *sample {
	r := rand.New(rand.NewPCG(seed, uint64(kind.Code)))
	spec := randomSpec(r, kind)
	if seed == 0 {
		spec.Terms = AllTerms
	}
	if seed >= plainSamples {
		addSection(r, &spec, seed)
	}
	s := &sample{Element: mustBuild(t, kind, spec), Rand: r, scratch: new(Scratch), n: kind.Coordinates(), ne: len(kind.Deformations)}
	s.start = startOf(s)
	s.x = s.moved(along(s.start, 1, between(r, s.n, -0.08, 0.08)))
	s.v, s.a = between(r, s.n, -1, 1), between(r, s.n, -1, 1)
	return s
}

// The samples after the first plainSamples are on a profile.
const plainSamples = 8

func forSamples(t *testing.T, test func(t *testing.T, s *sample)) {
	for _, kind := range allTypes {
		for seed := range uint64(plainSamples + 3) {
			t.Run(fmt.Sprint(kind.Name, "/", seed), func(t *testing.T) { test(t, newSample(t, kind, seed)) })
		}
	}
}

// forAllSamples adds those on slope nodes, which ancf_test.go moves rigidly.
func forAllSamples(t *testing.T, test func(t *testing.T, s *sample)) {
	forSamples(t, test)
	forSlopeSamples(t, func(t *testing.T, s *sample, _ func([]float64) []float64) { test(t, s) })
	forSolidSamples(t, test)
}

// moved returns x after a random rigid motion.
func (s *sample) moved(x []float64) []float64 {
	planar := s.Describe().Type.Nodes[0].IsPlanar()
	axis := r3.Vec{Z: 1}
	if !planar {
		axis = randomVec(s.Rand, false)
	}
	return rigidlyMoved(s.Describe().Type, x, axis, 12*s.Float64()-6, randomVec(s.Rand, planar))
}

func rigidlyMoved(kind *Type, x []float64, axis r3.Vec, angle float64, shift r3.Vec) []float64 {
	turn := r3.NewRotation(angle, axis)
	var out []float64
	for _, node := range kind.Nodes {
		switch node {
		case Position, PlanarPosition:
			p := vec.Components(r3.Add(turn.Rotate(position(x, 0, node.Size())), shift))
			out = append(out, p[:node.Size()]...)
		case Orientation:
			q := quat.Mul(quat.Number(turn), quat.Number{Real: x[0], Imag: x[1], Jmag: x[2], Kmag: x[3]})
			out = append(out, q.Real, q.Imag, q.Jmag, q.Kmag)
		case PlanarOrientation:
			out = append(out, x[0]+angle)
		case Warping:
			out = append(out, x[0])
		}
		x = x[node.Size():]
	}
	return out
}

func (s *sample) deform(x []float64) (e, jacobian []float64) {
	// The Jacobian is filled with rubbish, which Deform must overwrite.
	e, jacobian = make([]float64, s.ne), between(s.Rand, s.ne*s.n, 1, 2)
	s.Deform(s.scratch, x, e, jacobian)
	return e, jacobian
}

func along(x []float64, step float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, step, direction)
}

// derivative differentiates f at zero by a five-point rule.
func derivative(f func(step float64) []float64) []float64 {
	const h = 5e-4
	sum := along(along(along(f(-2*h), -8, f(-h)), 8, f(h)), -1, f(2*h))
	floats.Scale(1/(12*h), sum)
	return sum
}

// jacobianOf differentiates f at x, a row for each of its values.
func jacobianOf(x []float64, f func(x []float64) []float64) []float64 {
	n := len(x)
	out := make([]float64, n*len(f(x)))
	for j := range x {
		unit := make([]float64, n)
		unit[j] = 1
		for i, value := range derivative(func(h float64) []float64 { return f(along(x, h, unit)) }) {
			out[i*n+j] = value
		}
	}
	return out
}

func times(matrix, v []float64) []float64 {
	out := make([]float64, len(matrix)/len(v))
	for i := range out {
		out[i] = floats.Dot(matrix[i*len(v):][:len(v)], v)
	}
	return out
}

// added returns what f adds to n numbers that are not zero beforehand.
func added(n int, f func(out []float64)) []float64 {
	out := make([]float64, n)
	floats.AddConst(0.25, out)
	f(out)
	floats.AddConst(-0.25, out)
	return out
}

// expectClose compares to within a fraction of the largest entry, or of one.
func expectClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	limit := tolerance * max(1, floats.Norm(want, math.Inf(1)))
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= limit) {
			t.Errorf("%s: entry %d is %.12g, want %.12g", what, i, got[i], want[i])
			return
		}
	}
}
