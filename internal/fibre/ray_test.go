package fibre_test

import (
	"fmt"
	"math"
	"testing"

	"spacar/internal/fibre"
	"spacar/internal/profile"
	"spacar/internal/profile/shape"
	"spacar/internal/vec"
)

// coordinates hold a strain, or its forces.
type coordinates struct {
	normal [fibre.MaxNormal]float64
	shear  [fibre.MaxShear]float64
}

func (c coordinates) scaled(factor float64) (scaled coordinates) {
	vec.AddScaled(scaled.normal[:], factor, c.normal[:])
	vec.AddScaled(scaled.shear[:], factor, c.shear[:])
	return scaled
}

// state returns the elastic one under some resultants.
func (s specimen) state(r profile.Resultants) (c coordinates) {
	for j := range c.normal {
		c.normal[j] = vec.Dot(s.NormalLoad[j][:], r[:])
	}
	for j := range c.shear {
		c.shear[j] = vec.Dot(s.ShearLoad[j][:], r[:])
	}
	return c
}

// trial returns a fibre's elastic stress, and its von Mises stress over that of yield.
func (s specimen) trial(f *fibre.Fibre, c *coordinates) (σ float64, τ point, usage float64) {
	m := &s.materials[f.Material]
	σ = m.E*vec.Dot(f.Normal[:], c.normal[:]) + f.Residual
	τ = point{Y: vec.Dot(f.Shear[0][:], c.shear[:]), Z: vec.Dot(f.Shear[1][:], c.shear[:])}.Scale(m.G)
	return σ, τ, math.Sqrt(σ*σ+3*τ.Dot(τ)) / m.Yield
}

func (s specimen) usage(c coordinates) (most float64) {
	for i := range s.Gauges {
		_, _, usage := s.trial(&s.Gauges[i], &c)
		most = max(most, usage)
	}
	return most
}

// forces returns the stress radially, which is exact for shear alone.
func (s specimen) forces(c coordinates) (forces coordinates) {
	for i := range s.Fibres {
		f := &s.Fibres[i]
		σ, τ, usage := s.trial(f, &c)
		area := f.Area / max(1, usage)
		vec.AddScaled(forces.normal[:], area*σ, f.Normal[:])
		vec.AddScaled(forces.shear[:], area*τ.Y, f.Shear[0][:])
		vec.AddScaled(forces.shear[:], area*τ.Z, f.Shear[1][:])
	}
	return forces
}

// torque returns that at a rate of twist, while the other shear coordinates are free.
func (s specimen) torque(twist float64) float64 {
	c := s.state(profile.Resultants{profile.Torque: twist * s.solution.GIt})
	for range 60 {
		for j := 1; j < s.Shears; j++ {
			secant := 0.0
			for i := range s.Fibres {
				f := &s.Fibres[i]
				_, _, usage := s.trial(f, &c)
				secant += f.Area * s.materials[f.Material].G / max(1, usage) * (f.Shear[0][j]*f.Shear[0][j] + f.Shear[1][j]*f.Shear[1][j])
			}
			c.shear[j] -= s.forces(c).shear[j] / secant
		}
	}
	return s.forces(c).shear[0] / s.ShearLoad[0][profile.Torque]
}

var shearYield = steel.Yield / math.Sqrt(3)

func TestCircularShaft(t *testing.T) {
	const r = 0.01
	s := circle.chosen(t, fibre.Spatial)
	if s.Shears != 3 {
		t.Errorf("a circle has %d shear coordinates, though it has no plastic warping", s.Shears)
	}
	for _, twist := range []float64{1, 1.2, 1.5, 2, 3, 100} {
		want := 2 * math.Pi / 3 * shearYield * r * r * r * (1 - 1/(4*twist*twist*twist))
		near(t, fmt.Sprint("T at ", twist), s.torque(twist*shearYield/steel.G/r), want, 0.01*want)
	}
}

// sandHeap returns twice the volume of a heap of unit slope on a rectangle.
func sandHeap(long, short float64) float64 { return short * short * (3*long - short) / 6 }

var thinI = inSteel("thin I", must(shape.I(0.1, 0.2, 0.002, 0.002, 0, 0)))

// limitTorques are over the yield stress in shear.
var limitTorques = []struct {
	sample
	use  fibre.Use
	want float64
}{
	{bar("square", 0.01, 0.01), fibre.Warping, sandHeap(0.01, 0.01)},
	{rectangle, fibre.Spatial, sandHeap(0.02, 0.01)},
	{bar("strip", 0.02, 0.002), fibre.Spatial, sandHeap(0.02, 0.002)},
	{leaf, fibre.Spatial, sandHeap(0.02, 0.0002)},
	// Each joint adds less than t³/2, which is 0.25%.
	{thinI, fibre.Spatial, 2*sandHeap(0.1, 0.002) + 0.002*0.002*0.198/2},
	// The heap rises over the thinner wall to a plateau. Its ridges on the thicker ones add (t₂ − t₁)²/2 a length.
	{box, fibre.Spatial, 2*(0.05*0.1*0.002-0.15*0.002*0.002+4*0.002*0.002*0.002/3) + 2*0.046*0.001*0.001/2},
}

func TestLimitTorque(t *testing.T) {
	for _, c := range limitTorques {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			near(t, "the limit torque", c.chosen(t, c.use).torque(1e4)/shearYield, c.want, 0.01*c.want)
		})
	}
}
