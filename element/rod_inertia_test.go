package element

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

func massOf(el Element, x []float64) []float64 {
	mass := make([]float64, len(x)*len(x))
	el.Inertia().AddMass(new(Scratch), x, mass)
	return mass
}

func energyAt(el Element, x, v []float64) float64 { return floats.Dot(v, times(massOf(el, x), v)) / 2 }

// helixEnergy integrates the kinetic energy of a rigid helix of unit mass per length, with the principal inertias j.
func helixEnergy(curvature r3.Vec, length float64, j [3]float64, shift, spin r3.Vec) float64 {
	g := grids[0]()
	return length / 2 * g.total(g.sample(func(xi float64) float64 {
		point, turn := helixAt(curvature, xi*length)
		twice := r3.Norm2(r3.Add(shift, r3.Cross(spin, point)))
		for i, axis := range globalAxes {
			twice += j[i] * math.Pow(r3.Dot(spin, turn.Rotate(axis)), 2)
		}
		return twice
	}))
}

func TestRodHasTheInertiaOfItsHelix(t *testing.T) {
	const length = 1.5
	r := rand.New(rand.NewPCG(1, 2))
	for i, direction := range []r3.Vec{{Y: 1, Z: 1}, {X: -1, Y: 2, Z: 1}, {Z: 1}, {X: 1, Y: 1, Z: -1}, {X: -2, Y: 0.3}} {
		j := [3]float64{0.05, 0.01, 0.04}
		if i < 2 {
			j = [3]float64{}
		}
		for _, angle := range []float64{0.01, 0.999, 2.199, math.Pi} {
			curvature := r3.Scale(angle/length, r3.Unit(direction))
			q, turn := helixAt(curvature, length)
			spec := Spec{Points: []r3.Vec{{}, {X: length}}, Direction: &globalAxes[1], Mass: append([]float64{1}, j[:]...)}
			bent := mustBuild(t, Rod, spec)
			spec.Points, spec.Tangent, spec.Twist = []r3.Vec{{}, q}, &globalAxes[0], curvature.X*length
			curved := mustBuild(t, Rod, spec)
			start, x := startOf(curved), []float64{0, 0, 0, 1, 0, 0, 0, q.X, q.Y, q.Z, turn.Real, turn.Imag, turn.Jmag, turn.Kmag}
			// Ten motions determine the mass, its centre and the tensor.
			for range 10 {
				shift, spin := randomVec(r, false), randomVec(r, false)
				want := helixEnergy(curvature, length, j, shift, spin)
				expectClose(t, fmt.Sprint("curved by ", angle), []float64{kineticEnergy(Rod, curved.Inertia(), start, spin, shift) / (2 * want)}, []float64{1}, 1e-11)
				if i == 1 {
					// Without rotary inertia, the line knows only the twist at rest.
					continue
				}
				expectClose(t, fmt.Sprint("bent by ", angle), []float64{kineticEnergy(Rod, bent.Inertia(), x, spin, shift) / (2 * want)}, []float64{1}, 1e-6)
			}
		}
	}
}

// The matrices are those of Przemieniecki, Theory of Matrix Structural Analysis.
func TestStraightRodHasTheConsistentMassOfTimoshenko(t *testing.T) {
	const l, m, j, phi = 1.3, 2.0, 0.07, 0.6
	a, b := m*l/((1+phi)*(1+phi)), j/(l*(1+phi)*(1+phi))
	entry := func(a0, a1, a2, b0, b1, b2 float64) float64 {
		return a*(a0+phi*(a1+phi*a2)) + b*(b0+phi*(b1+phi*b2))
	}
	ww, wq := entry(13.0/35, 0.7, 1.0/3, 1.2, 0, 0), entry(9.0/70, 0.3, 1.0/6, -1.2, 0, 0)
	near, far := l*entry(11.0/210, 11.0/120, 1.0/24, 0.1, -0.5, 0), l*entry(-13.0/420, -3.0/40, -1.0/24, 0.1, -0.5, 0)
	own, other := l*l*entry(1.0/105, 1.0/60, 1.0/120, 2.0/15, 1.0/6, 1.0/3), l*l*entry(-1.0/140, -1.0/60, -1.0/120, -1.0/30, -1.0/6, 1.0/6)
	want := []float64{
		m * l / 3, 0, 0, m * l / 6, 0, 0, 0, ww, near, 0, wq, far, 0, near, own, 0, -far, other,
		m * l / 6, 0, 0, m * l / 3, 0, 0, 0, wq, -far, 0, ww, -near, 0, far, other, 0, -near, own,
	}
	ends := []r3.Vec{{}, {X: l}}
	planar := mustBuild(t, PlanarRod, Spec{Points: ends, Stiffness: []float64{9, 2, phi * l * l / 12}, Mass: []float64{m, j}})
	expectClose(t, "planar", massOf(planar, startOf(planar)), want, 1e-14)

	spatial := mustBuild(t, Rod, Spec{Points: ends, Direction: &globalAxes[1], Stiffness: []float64{9, 1, 3, 2, 0.5, phi * l * l / 12}, Mass: []float64{m, 3 * j, 2 * j, j}})
	mass, got := massOf(spatial, startOf(spatial)), make([]float64, 36)
	at, unit := [6]int{0, 1, 6, 7, 8, 13}, [3]float64{1, 1, 0.5}
	for i := range got {
		got[i] = mass[14*at[i/6]+at[i%6]] * unit[i/6%3] * unit[i%3]
	}
	expectClose(t, "spatial", got, want, 1e-14)
	expectClose(t, "torsion", []float64{mass[14*4+4] / 4, mass[14*4+11] / 4}, []float64{j * l, j * l / 2}, 1e-14)
}

// Where EIw outweighs GIt, the twist is Hermite's cubic, and the warping is its slope.
func TestWarpingRodHasTheConsistentMassOfItsTwist(t *testing.T) {
	const l, j, jw = 1.3, 2.0, 0.3
	el := mustBuild(t, WarpingRod, Spec{Points: []r3.Vec{{}, {X: l}}, Stiffness: []float64{1, 1e-5, 1, 1, 0, 0, 1}, Mass: []float64{0, j, 0, 0, 0, jw}})
	mass, cubic := massOf(el, startOf(el)), cubicMass(j*l, l)
	slopes := [4][4]float64{{36, 3, -36, 3}, {3, 4, -3, -1}, {-36, -3, 36, -3}, {3, -1, -3, 4}}
	at, unit, lever := [4]int{4, 7, 12, 15}, [2]float64{0.5, 1}, [2]float64{1, l}
	for i := range at {
		for k := range at {
			got, want := mass[16*at[i]+at[k]]*unit[i%2]*unit[k%2], cubic[i][k]+jw/(30*l)*slopes[i][k]*lever[i%2]*lever[k%2]
			expectClose(t, fmt.Sprint("entry ", i, k), []float64{got}, []float64{want}, 1e-6)
		}
	}
}

// forRodSamples gives a rod's samples at unit Euler parameters.
func forRodSamples(t *testing.T, test func(t *testing.T, s *sample, r *rod)) {
	for _, kind := range allTypes {
		for seed := range uint64(plainSamples + 3) {
			s := newSample(t, kind, seed)
			if r, ok := s.Element.(*rod); ok {
				r.screw.start(s.x)
				t.Run(fmt.Sprint(kind.Name, "/", seed), func(t *testing.T) { test(t, s, r) })
			}
		}
	}
}

func generalInertia(el Element) *rodInertia {
	if plain, ok := el.Inertia().(*plainPlanarInertia); ok {
		return plain.rodInertia
	}
	return el.Inertia().(*rodInertia)
}

func TestSpelledOutPlanarRodMatchesItsTape(t *testing.T) {
	s := newSample(t, PlanarRod, 0)
	var got [2][]float64
	for i, inertia := range []Inertia{s.Inertia().(*plainPlanarInertia), generalInertia(s.Element)} {
		got[i] = added(s.n*(1+s.n), func(out []float64) {
			inertia.AddForce(s.scratch, s.x, s.v, s.a, out[:s.n])
			inertia.AddMass(s.scratch, s.x, out[s.n:])
		})
	}
	expectClose(t, "force and mass", got[0], got[1], 1e-14)
}

func TestRodCarriesItsMassOnItsStations(t *testing.T) {
	forRodSamples(t, func(t *testing.T, s *sample, r *rod) {
		if len(s.Describe().Spec.Mass) == 1 {
			t.Skip("its line may leave out the twist")
		}
		r.inner, r.couplings = nil, nil
		d, k := s.Describe(), generalInertia(r)
		var centre [2]float64
		em := slices.Clone(d.Spec.Mass)
		if d.Spec.Section != nil {
			centre = d.Spec.Section.MassCentre
		}
		if k.dim == 2 {
			em[3], centre[1] = em[1], 0
		}
		for at := 3; k.dim == 3 && at < s.n; at += s.n / 2 {
			floats.AddScaled(s.v[at:at+4], -floats.Dot(s.v[at:at+4], s.x[at:at+4]), s.x[at:at+4])
		}
		// The warping has a test of its own.
		clear(k.masses[k.stride*len(k.s):])

		twice := 0.0
		for i, place := range k.s {
			_, axes := r.Station(s.x, place+0.5)
			rates := derivative(func(time float64) []float64 {
				point, now := r.Station(along(s.x, time, s.v), place+0.5)
				point = vec.Plus(vec.Plus(point, centre[0], now[1]), centre[1], now[2])
				return []float64{point.X, point.Y, point.Z, r3.Dot(now[1], axes[2]), r3.Dot(now[2], axes[0]), r3.Dot(now[0], axes[1])}
			})
			w := position(rates, 3, 3)
			twice += k.weights[i] * d.Length * (em[0]*r3.Norm2(position(rates, 0, 3)) + em[1]*w.X*w.X + em[2]*w.Y*w.Y + em[3]*w.Z*w.Z + 2*em[4]*w.Y*w.Z)
		}
		expectClose(t, "energy", []float64{energyAt(r, s.x, s.v)}, []float64{twice / 2}, differenceTolerance)
	})
}

func TestTwistOfABentRodHasNoMassWithoutRotaryInertia(t *testing.T) {
	for _, kind := range []*Type{Rod, WarpingRod} {
		el := mustBuild(t, kind, Spec{Points: []r3.Vec{{}, {X: 1, Y: 0.4}}, Tangent: &globalAxes[0], Twist: 0.5, Stiffness: []float64{9, 1, 3, 2, 0.1, 0.3, 1}, Mass: []float64{1}})
		n := kind.Coordinates()
		x := along(startOf(el), 1, between(rand.New(rand.NewPCG(5, 6)), n, -0.2, 0.2))
		el.(*rod).screw.start(x)
		for end, normal := range [2]r3.Vec{el.Describe().Axes[0], el.Describe().EndAxes[0]} {
			at, v := end*n/2+3, make([]float64, n)
			quaternionAt(x[at:]).fromBody(normal).addTo(v[at:])
			if kind == WarpingRod {
				v[at+4] = 1
			}
			expectClose(t, "momentum", times(massOf(el, x), v), make([]float64, n), 1e-14)
		}
	}
}

func TestRodInertiaFavoursNeitherEnd(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i, kind := range []*Type{Rod, Rod, WarpingRod, PlanarRod} {
		spec := randomSpec(r, kind)
		if i == 0 {
			clear(spec.Mass[1:])
		}
		spec.Terms, spec.Mass[4], spec.Tangent = AllTerms, 0, new(vec.Plus(r3.Sub(spec.Points[1], spec.Points[0]), 0.7, randomVec(r, kind == PlanarRod)))
		el := mustBuild(t, kind, spec)
		d, n := el.Describe(), kind.Coordinates()
		spec.Points, spec.Tangent = []r3.Vec{spec.Points[1], spec.Points[0]}, new(r3.Scale(-1, d.EndAxes[0]))
		if kind != PlanarRod {
			spec.Direction = &d.EndAxes[1]
		}
		x, v := along(startOf(el), 1, between(r, n, -0.2, 0.2)), between(r, n, -1, 1)
		el.(*rod).screw.start(x)
		for at := 3; kind != PlanarRod && at < n; at += n / 2 {
			floats.AddScaled(v[at:at+4], -floats.Dot(v[at:at+4], x[at:at+4]), x[at:at+4])
		}
		swapped := func(x []float64) []float64 { return slices.Concat(x[n/2:], x[:n/2]) }
		expectClose(t, kind.Name, []float64{energyAt(mustBuild(t, kind, spec), swapped(x), swapped(v))}, []float64{energyAt(el, x, v)}, 1e-13)
	}
}

// A half ring of unit radius and mass per length spins about its centre, with a rate and an acceleration.
func TestInertiaOfAHalfRingUpToACut(t *testing.T) {
	const spin, gain, j = 1.3, 0.7, 0.2
	spec := Spec{Points: []r3.Vec{{X: 1}, {X: -1}}, Tangent: &globalAxes[1], Mass: []float64{1, j}}
	planar := mustBuild(t, PlanarRod, spec)
	spec.Direction, spec.Mass = &globalAxes[0], []float64{1, 0, 0, j}
	for _, el := range []Element{planar, mustBuild(t, Rod, spec)} {
		at := func(time float64) []float64 {
			return rigidlyMoved(el.Describe().Type, startOf(el), globalAxes[2], time*(spin+time*gain/2), r3.Vec{})
		}
		v := func(time float64) []float64 { return derivative(func(h float64) []float64 { return at(time + h) }) }
		cuts, forces, moments := []float64{0, 0.3, 1}, make([]r3.Vec, 3), make([]r3.Vec, 3)
		generalInertia(el).InertiaUpTo(new(Scratch), at(0), v(0), derivative(v), cuts, forces, moments)
		for i, xi := range cuts {
			sin, cos := math.Sincos(math.Pi * xi)
			x, y := -spin*spin*sin-gain*(1-cos), -spin*spin*(1-cos)+gain*sin
			expectClose(t, "loads", []float64{forces[i].X, forces[i].Y, moments[i].Z}, []float64{x, y, gain*(1+j)*math.Pi*xi - y}, 1e-7)
		}
	}
}

func TestRodWeightAgainstDifferences(t *testing.T) {
	forRodSamples(t, func(t *testing.T, s *sample, r *rod) {
		still, gravity, n := make([]float64, s.n), make([]float64, s.n), s.n
		copy(gravity, s.a[:s.Describe().Type.Nodes[0].Size()])
		copy(gravity[n/2:], gravity[:n/2])
		both := added(2*n*n, func(m []float64) { r.inertia.AddSensitivity(s.scratch, s.x, still, gravity, m[:n*n], m[n*n:]) })
		want := jacobianOf(s.x, func(x []float64) []float64 {
			return added(n, func(f []float64) { r.inertia.AddForce(s.scratch, x, still, gravity, f) })
		})
		expectClose(t, "sensitivities", both, append(make([]float64, n*n), want...), differenceTolerance)
	})
}
