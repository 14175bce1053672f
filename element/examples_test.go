package element

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestHingeCountsWholeTurns(t *testing.T) {
	axis := r3.Vec{X: 1, Y: -2, Z: 0.5}
	hinge := mustBuild(t, Hinge, Spec{Direction: &axis})
	e, unit := make([]float64, 3), r3.Unit(axis)
	for _, sense := range []float64{1, -1} {
		clear(e)
		for angle := 0.0; math.Abs(angle) < 20; angle += 0.7 * sense {
			sin, cos := math.Sincos(angle / 2)
			x := []float64{1, 0, 0, 0, cos, sin * unit.X, sin * unit.Y, sin * unit.Z}
			hinge.Deform(new(Scratch), rigidlyMoved(Hinge, x, r3.Vec{Y: 1, Z: 1}, angle/3, r3.Vec{}), e, nil)
			expectClose(t, "e", e, []float64{angle, 0, 0}, 1e-14)
		}
	}
}

func TestHingeTiltsAreRotationsAboutItsAxes(t *testing.T) {
	hinge := mustBuild(t, Hinge, Spec{Direction: &r3.Vec{X: 1, Y: 2, Z: 3}})
	for i, axis := range hinge.Describe().Axes {
		sin, cos := math.Sincos(0.3 / 2)
		e, want := make([]float64, 3), make([]float64, 3)
		want[i] = 0.3
		hinge.Deform(new(Scratch), []float64{1, 0, 0, 0, cos, sin * axis.X, sin * axis.Y, sin * axis.Z}, e, nil)
		expectClose(t, "e", e, want, 1e-15)
	}
}

// The expected axes follow notes 1 to 3 of the tutorial's appendix B.2.
func TestDefaultAxes(t *testing.T) {
	x, y, z := globalAxes[0], globalAxes[1], globalAxes[2]
	minus := func(v r3.Vec) r3.Vec { return r3.Scale(-1, v) }
	to := func(q r3.Vec) []r3.Vec { return []r3.Vec{{}, q} }
	slope, across := r3.Vec{Y: 0.6, Z: 0.8}, r3.Vec{Y: 0.8, Z: -0.6}
	for i, c := range []struct {
		kind *Type
		spec Spec
		want [3]r3.Vec
	}{
		{Beam, Spec{Points: to(x)}, [3]r3.Vec{x, z, minus(y)}},
		{Beam, Spec{Points: to(z)}, [3]r3.Vec{z, y, minus(x)}},
		{RigidBeam, Spec{Points: to(slope)}, [3]r3.Vec{slope, x, across}},
		{Beam, Spec{Points: to(x), Direction: &r3.Vec{X: 5, Y: 2}}, globalAxes},
		{PlanarBeam, Spec{Points: to(y)}, [3]r3.Vec{y, minus(x), z}},
		{Hinge, Spec{Direction: &x}, [3]r3.Vec{x, minus(y), minus(z)}},
		{Hinge, Spec{Direction: &z}, [3]r3.Vec{z, minus(x), minus(y)}},
		{Pinbody, Spec{Points: to(slope)}, globalAxes},
		{Pinbody, Spec{Points: to(r3.Vec{})}, globalAxes},
		{Pinbody, Spec{Points: to(y), Direction: &r3.Vec{Y: 1, Z: 1}}, [3]r3.Vec{y, z, x}},
	} {
		d := mustBuild(t, c.kind, c.spec).Describe()
		for j, axis := range d.Axes {
			if r3.Norm(r3.Sub(axis, c.want[j])) > 1e-15 || d.EndAxes[j] != axis {
				t.Errorf("case %d: axes %v and %v, want %v", i, d.Axes, d.EndAxes, c.want)
			}
		}
	}
}

func TestFaultsOfGeometry(t *testing.T) {
	span := []r3.Vec{{X: 1}, {X: 2}}
	for _, c := range []struct {
		kind *Type
		spec Spec
		want error
	}{
		{Beam, Spec{Points: []r3.Vec{{X: 1}, {X: 1}}}, ErrZeroLength},
		{PlanarTruss, Spec{Points: []r3.Vec{{}, {}}}, ErrZeroLength},
		{WarpingBeam, Spec{Points: span, Direction: &r3.Vec{}}, ErrZeroDirection},
		{Hinge, Spec{Direction: &r3.Vec{}}, ErrZeroDirection},
		{Beam, Spec{Points: span, Direction: &r3.Vec{X: -3}}, ErrAlongAxis},
	} {
		if _, err := c.kind.Build(c.spec); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.kind.Name, err, c.want)
		}
	}
}

// kineticEnergy returns 2T in a rigid motion from the start: a spin about the origin, and a drift.
func kineticEnergy(kind *Type, inertia Inertia, start []float64, spin, drift r3.Vec) float64 {
	v := derivative(func(time float64) []float64 {
		return rigidlyMoved(kind, start, spin, time*r3.Norm(spin), r3.Scale(time, drift))
	})
	mass := make([]float64, len(v)*len(v))
	inertia.AddMass(new(Scratch), start, mass)
	return floats.Dot(v, times(mass, v))
}

func TestRigidBodyMassAndInertia(t *testing.T) {
	for _, kind := range []*Type{Beam, WarpingBeam, Truss, Pinbody, RigidBeam, PlanarBeam, PlanarTruss, PlanarPinbody, PlanarRigidBeam, ThirdOrderBeam, ThinWalledBeam} {
		s := newSample(t, kind, 1)
		d, planar := s.Describe(), kind.Nodes[0].IsPlanar()
		spin, drift, em := randomVec(s.Rand, false), randomVec(s.Rand, planar), d.Spec.Mass
		if planar {
			spin = r3.Vec{Z: math.Abs(spin.Z)}
		}
		p, q := d.Spec.Points[0], d.Spec.Points[1]
		centre := r3.Add(drift, r3.Cross(spin, r3.Scale(0.5, r3.Add(p, q))))
		want := em[0] * (r3.Norm2(centre) + r3.Norm2(r3.Cross(spin, r3.Sub(q, p)))/12)
		wx, wy, wz := r3.Dot(spin, d.Axes[0]), r3.Dot(spin, d.Axes[1]), r3.Dot(spin, d.Axes[2])
		switch {
		case slices.Contains(kind.Nodes, PlanarOrientation):
			want += em[1] * wz * wz
		case slices.Contains(kind.Nodes, Orientation):
			want += em[1]*wx*wx + em[2]*wy*wy + em[3]*wz*wz + 2*em[4]*wy*wz
		}
		got := kineticEnergy(kind, s.Inertia(), s.start, spin, drift)
		expectClose(t, kind.Name, []float64{got}, []float64{want * r3.Norm(r3.Sub(q, p))}, 1e-10)
	}
}

func TestLumpedTensor(t *testing.T) {
	w := r3.Vec{X: 0.3, Y: -0.7, Z: 1.1}
	want := 6*w.X*w.X + 5*w.Y*w.Y + 4*w.Z*w.Z + 2*(0.1*w.X*w.Y+0.2*w.X*w.Z+0.3*w.Y*w.Z)
	inertia := Lumped(Orientation, []float64{6, 0.1, 0.2, 5, 0.3, 4})
	got := kineticEnergy(&Type{Nodes: []NodeKind{Orientation}}, inertia, []float64{1, 0, 0, 0}, w, r3.Vec{})
	expectClose(t, "2T", []float64{got}, []float64{want}, 1e-10)
}

func TestRestLengthPrestretches(t *testing.T) {
	for _, kind := range []*Type{Truss, Beam, PlanarBeam} {
		el := mustBuild(t, kind, Spec{Points: []r3.Vec{{}, {X: 2}}, RestLength: 1.5})
		e, want := make([]float64, len(kind.Deformations)), make([]float64, len(kind.Deformations))
		want[0] = 0.5
		el.Deform(new(Scratch), startOf(el), e, nil)
		expectClose(t, kind.Name, e, want, 1e-15)
	}
}

func TestDistortion(t *testing.T) {
	sin, cos := math.Sincos(0.2)
	spec := Spec{Points: []r3.Vec{{}, {X: 2}}}
	for _, c := range []struct {
		kind *Type
		x    []float64
	}{
		{Beam, []float64{0, 0, 0, 1, 0, 0, 0, 2.2, 0, 0, cos, sin, 0, 0}},
		{WarpingBeam, []float64{0, 0, 0, cos, 0, sin, 0, 0, 1.8, 0, 0, 1, 0, 0, 0, 0}},
		{PlanarBeam, []float64{0, 0, 0.1, 2.2, 0, -0.4}},
	} {
		strain, angle := mustBuild(t, c.kind, spec).(Slender).Distortion(c.x)
		expectClose(t, c.kind.Name, []float64{strain, angle}, []float64{0.1, 0.4}, 1e-14)
	}
}
