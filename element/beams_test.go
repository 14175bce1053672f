package element

import (
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

func moduliOf(el Element) (stiffness, damping []float64) {
	n := len(el.Describe().Type.Deformations)
	stiffness, damping = make([]float64, n*n), make([]float64, n*n)
	el.Moduli(make([]float64, n), stiffness, damping)
	return stiffness, damping
}

func expectSameLaw(t *testing.T, got, want Element) {
	t.Helper()
	stiffness, damping := moduliOf(got)
	wantStiffness, wantDamping := moduliOf(want)
	expectClose(t, "stiffness", stiffness, wantStiffness, 1e-11)
	expectClose(t, "damping", damping, wantDamping, 1e-11)
}

func expectSameDeformations(t *testing.T, got Element, s *sample) {
	t.Helper()
	want, _ := s.deform(s.x)
	e := make([]float64, s.ne)
	got.Deform(s.scratch, s.x, e, nil)
	expectClose(t, "e", e, want, 1e-12)
}

func TestConstantSectionGivesThePlainBeams(t *testing.T) {
	for tapered, plain := range map[*Type]*Type{TaperedBeam: Beam, TaperedWarpingBeam: WarpingBeam} {
		for seed := range uint64(6) {
			s := newSample(t, plain, seed)
			el := mustBuild(t, tapered, s.Describe().Spec)
			expectSameLaw(t, el, s)
			expectSameDeformations(t, el, s)
			expectClose(t, "mass", added(s.n*s.n, func(m []float64) { el.Inertia().AddMass(s.scratch, s.x, m) }),
				added(s.n*s.n, func(m []float64) { s.Inertia().AddMass(s.scratch, s.x, m) }), 1e-13)
		}
	}
}

func TestTaperedMassAndFlexibility(t *testing.T) {
	// The thickness falls from 1 to 0.1 over a length of 2.
	el := mustBuild(t, TaperedBeam, Spec{Points: []r3.Vec{{}, {X: 2}}, Profile: func(xi float64) CrossSection {
		h := 1 - 0.9*xi
		return CrossSection{[]float64{h, h * h * h, h, h * h * h}, []float64{h}}
	}})
	stiffness, _ := moduliOf(el)
	expectClose(t, "EA/l and GIt/l³", []float64{stiffness[0], stiffness[7]}, []float64{0.45 / math.Ln10, 1.8 / 99 / 8}, 1e-12)
	drift := kineticEnergy(TaperedBeam, el.Inertia(), startOf(el), r3.Vec{Z: 1e-30}, r3.Vec{Y: 1})
	spin := kineticEnergy(TaperedBeam, el.Inertia(), startOf(el), r3.Vec{Z: 1}, r3.Vec{})
	expectClose(t, "mass and inertia", []float64{drift, spin}, []float64{1.1, 8 * (1.0/3 - 0.9/4)}, 1e-10)
}

func TestSymmetricThinWallIsAWarpingBeamWithTheWagnerTerm(t *testing.T) {
	s := newSample(t, WarpingBeam, 0)
	spec := s.Describe().Spec
	expectSameLaw(t, mustBuild(t, ThinWalledBeam, spec), s)

	// Without shear and offset, the integrated terms are Jonker's equation (66).
	spec.Stiffness = slices.Clone(spec.Stiffness)
	spec.Stiffness[4], spec.Stiffness[5] = 0, 0
	integrated := mustBuild(t, ThinWalledBeam, spec)
	spec.ThinWall = &ThinWall{AsPublished: true}
	s.Element = mustBuild(t, ThinWalledBeam, spec)
	expectSameDeformations(t, integrated, s)
}

func TestShearInWarpingMatchesJonkersAppendix(t *testing.T) {
	const torsion, warping, phi = 3.0, 0.7, 0.4
	el := mustBuild(t, ThinWalledBeam, Spec{
		Points: []r3.Vec{{}, {X: 1}}, Stiffness: []float64{1, torsion, 1, 1, 0, 0, warping}, ThinWall: &ThinWall{GDw: 12 * warping / phi},
	})
	s, _ := moduliOf(el)
	a, b := torsion/(30*(1+phi)*(1+phi)), warping/(1+phi)
	p1, p2 := 30*phi*(2+phi), 5*phi*(1+phi/2)
	expectClose(t, "S22, S27, S77, S78", []float64{s[9], s[14], s[54], s[55]},
		[]float64{a*(36+p1) + 12*b, -3*a - 6*b, a*(4+p2) + b*(4+phi), -a*(1+p2) + b*(2-phi)}, 1e-12)
}

func TestThirdOrderTorsionSolvesVlasovsEquation(t *testing.T) {
	for _, lambda := range []float64{0.3, 4.3, 24, 43, 160, 430, 800} {
		el := mustBuild(t, ThirdOrderBeam, Spec{Points: []r3.Vec{{}, {X: 1}}, Stiffness: []float64{1, 1, 1, 1, 0, 0, 1 / (lambda * lambda)}})
		s, _ := moduliOf(el)
		expectClose(t, "torsion with both ends blocked", s[9:10], []float64{1 / (1 - 2*math.Tanh(lambda/2)/lambda)}, 1e-10)
	}
}

// cantilever returns the compliance at q, along and about the global axes, of a chain of beams that is clamped at p.
func cantilever(chain []Element) *mat.Dense {
	n := 6 * len(chain)
	k := mat.NewDense(n+6, n+6, nil)
	for i, el := range chain {
		jacobian := make([]float64, 6*14)
		el.Deform(new(Scratch), startOf(el), make([]float64, 6), jacobian)
		d := mat.NewDense(6, n+6, nil)
		for row := range 6 {
			for j, col := range [12]int{0, 1, 2, 4, 5, 6, 7, 8, 9, 11, 12, 13} {
				d.Set(row, 6*i+j, jacobian[row*14+col]/float64(1+j%6/3))
			}
		}
		stiffness, _ := moduliOf(el)
		var own mat.Dense
		own.Product(d.T(), mat.NewDense(6, 6, stiffness), d)
		k.Add(k, &own)
	}
	var c mat.Dense
	_ = c.Inverse(k.Slice(6, n+6, 6, n+6))
	return mat.DenseCopyOf(c.Slice(n-6, n, n-6, n))
}

const arcTorsion, arcOutOfPlane = 0.8, 3.0

// quarterCircle returns an arc of unit radius and unit rigidity in its plane.
func quarterCircle(t *testing.T, count float64) (chain []Element) {
	for i := 0.0; i < count; i++ {
		sin, cos := math.Sincos(math.Pi / 2 * i / count)
		nextSin, nextCos := math.Sincos(math.Pi / 2 * (i + 1) / count)
		chain = append(chain, mustBuild(t, CurvedBeam, Spec{
			Points: []r3.Vec{{X: sin, Y: 1 - cos}, {X: nextSin, Y: 1 - nextCos}}, Tangent: &r3.Vec{X: cos, Y: sin},
			Direction: &r3.Vec{Z: 1}, Stiffness: []float64{1e7, arcTorsion, 1, arcOutOfPlane},
		}))
	}
	return chain
}

// The expected values are Castigliano's. In the plane the error is of fourth
// order in an element's arc θ. Out of the plane it is of second order, because an
// element has one torque where the arc's varies, and that part holds θ²/12 of the energy.
func TestCurvedBeamsOnAQuarterCircle(t *testing.T) {
	turning := math.Pi / 4 * (1/arcTorsion + 1/arcOutOfPlane)
	want := []float64{math.Pi / 4, 3*math.Pi/4 - 2, math.Pi/4/arcOutOfPlane + (3*math.Pi/4-2)/arcTorsion, turning, turning, math.Pi / 2}
	for _, count := range []float64{4, 8} {
		chain, theta := quarterCircle(t, count), math.Pi/2/count
		last := chain[len(chain)-1].Describe()
		tangent := vec.Components(last.EndAxes[0])
		expectClose(t, "end tangent and arc length", append(tangent[:], last.Length*count), []float64{0, 1, 0, math.Pi / 2}, 1e-7)
		c, inPlane, outOfPlane := cantilever(chain), math.Pow(theta, 4)/60, theta*theta/10
		for i, tolerance := range []float64{inPlane, inPlane, outOfPlane, outOfPlane, outOfPlane, inPlane} {
			expectClose(t, "compliance", []float64{c.At(i, i) / want[i]}, []float64{1}, tolerance)
		}
	}
}

func TestNewBeamsRefuseWhatTheyCannotModel(t *testing.T) {
	steel, negative := []float64{1, 1, 1, 1, 0.1, 0.1, 1}, -1.0
	for _, c := range []struct {
		kind *Type
		spec Spec
		want string
	}{
		{CurvedBeam, Spec{}, "tangent is zero"},
		{CurvedBeam, Spec{Tangent: &r3.Vec{X: -1}}, "180 degrees"},
		{CurvedBeam, Spec{Tangent: &r3.Vec{X: 1}, Terms: NoTerms}, "second-order"},
		{CurvedBeam, Spec{Tangent: &r3.Vec{X: 1}, RestLength: 2}, "rest length"},
		{TaperedBeam, Spec{Stiffness: steel[:3]}, "must all be positive"},
		{TaperedBeam, Spec{Profile: func(xi float64) CrossSection { return CrossSection{Stiffness: []float64{1, 1, 1, 1 + math.Round(xi)}} }}, "abruptly"},
		{ThirdOrderBeam, Spec{Stiffness: []float64{0, 1, 1, 1}}, "must all be positive"},
		{ThirdOrderBeam, Spec{Stiffness: steel, Wagner: &negative}, "negative"},
		{ThirdOrderBeam, Spec{Stiffness: steel, Terms: NoTerms}, "second-order"},
		{ThinWalledBeam, Spec{Stiffness: []float64{0, 1, 1, 1}}, "Ip/A"},
		{ThinWalledBeam, Spec{Stiffness: steel, ThinWall: &ThinWall{GDw: 1, GDzw: 4}}, "positive definite"},
		{ThinWalledBeam, Spec{Stiffness: steel, ThinWall: &ThinWall{GDzw: 0.1}}, "positive definite"},
		{ThinWalledBeam, Spec{Stiffness: steel, ThinWall: &ThinWall{BetaY: 1, AsPublished: true}}, "beta"},
	} {
		c.spec.Points = []r3.Vec{{}, {X: 1}}
		if _, err := c.kind.Build(c.spec); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.kind.Name, err, c.want)
		}
	}
}

func TestEveryTypeBuildsWithoutConstants(t *testing.T) {
	for _, kind := range allTypes {
		el := mustBuild(t, kind, Spec{Points: []r3.Vec{{}, {X: 1}}, Tangent: &r3.Vec{X: 1, Y: 0.1}})
		if stiffness, _ := moduliOf(el); vec.AnyNonZero(stiffness) || el.Inertia() != nil {
			t.Errorf("%s has stiffness or mass", kind.Name)
		}
	}
}

// A tensioned beam that is bent into a symmetric bow has the stiffness μ coth(μ/2) EI/l³, with μ² = Fl²/EI.
func TestThirdOrderBeamSaysWhereTensionExceedsItsSeries(t *testing.T) {
	const ea = 1e6
	el := mustBuild(t, ThirdOrderBeam, Spec{Points: []r3.Vec{{}, {X: 1}}, Stiffness: []float64{ea, 1, 1e3, 1, 0, 0, 0.01}})
	for force, tolerance := range map[float64]float64{1: 1e-4, 11.9: 0.025, 100: math.Inf(1)} {
		e, sigma, s := []float64{force / ea, 7: 0}, make([]float64, 8), make([]float64, 128)
		el.Stress(e, nil, sigma)
		el.Moduli(e, s[:64], s[64:])
		// The shortening adds F/6l.
		got, mu := s[4*8+4]+s[4*8+5]+force/6, math.Sqrt(force)
		expectClose(t, "stiffness", []float64{got}, []float64{mu / math.Tanh(mu/2)}, tolerance)
		if message := el.(Limited).Overload(sigma); (force > 12) != strings.Contains(message, "into 3 elements") {
			t.Errorf("at F = %g: %q", force, message)
		}
	}
}
