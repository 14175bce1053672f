package bode

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// modal returns a sum of modes 1/(s² + 2ζωs + ω²), and its transfer function.
// Each state has a unit of its own, up to spread decades from the natural one,
// and shears couple the modes.
func modal(omegas []float64, zeta, spread float64, random *rand.Rand) (System, func(hertz float64) complex128) {
	k := len(omegas)
	n := 2 * k
	s := System{States: n, Inputs: 1, Outputs: 1, A: make([]float64, n*n), B: make([]float64, n), C: make([]float64, n)}
	for i, omega := range omegas {
		s.A[i*n+k+i], s.A[(k+i)*n+i], s.A[(k+i)*n+k+i] = 1, -omega*omega, -2*zeta*omega
		s.B[k+i], s.C[i] = 1, 1
	}
	// Add c times state j to state i.
	shear := func(i, j int, c float64) {
		for col := range n {
			s.A[i*n+col] += c * s.A[j*n+col]
		}
		for row := range n {
			s.A[row*n+j] -= c * s.A[row*n+i]
		}
		s.B[i] += c * s.B[j]
		s.C[j] -= c * s.C[i]
	}
	for i := 1; i < k; i++ {
		c := random.Float64() - 0.5
		shear(i-1, i, c)
		shear(k+i-1, k+i, c)
	}
	for i := range n {
		unit := math.Pow(10, spread*(2*random.Float64()-1))
		for j := range n {
			s.A[i*n+j] *= unit
			s.A[j*n+i] /= unit
		}
		s.B[i] *= unit
		s.C[i] /= unit
	}
	return s, func(hertz float64) (sum complex128) {
		w := 2 * math.Pi * hertz
		for _, omega := range omegas {
			sum += 1 / complex(omega*omega-w*w, 2*zeta*omega*w)
		}
		return sum
	}
}

func spaced(count int, low, high float64) []float64 {
	omegas := make([]float64, count)
	for i := range omegas {
		omegas[i] = low * math.Pow(high/low, float64(i)/float64(count-1))
	}
	return omegas
}

func sweep(t testing.TB, s System, band Band) *Response {
	t.Helper()
	r, err := Sweep(t.Context(), s, band)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestBadlyScaledModesMatchTheirSum(t *testing.T) {
	for seed, count := range []int{12, 40, 100} {
		s, exact := modal(spaced(count, 10, 1e7), 1e-3, 8, rand.New(rand.NewPCG(1, uint64(seed))))
		worst := 0.0
		for _, p := range sweep(t, s, Band{}).points {
			worst = max(worst, cmplx.Abs(p.gains[0]/exact(p.hertz)-1))
		}
		t.Logf("%d states: relative error %.1e", s.States, worst)
		if !(worst < 1e-9) {
			t.Errorf("%d states: relative error %g", s.States, worst)
		}
	}
}

func TestSharpPeakIsSampled(t *testing.T) {
	const omega, zeta = 67.0, 1e-5
	s, _ := modal([]float64{omega}, zeta, 0, rand.New(rand.NewPCG(1, 1)))
	r := sweep(t, s, Band{})
	decibel, degrees := r.Channel(0, 0)
	if got, want := slices.Max(decibel), -20*math.Log10(2*zeta*omega*omega); math.Abs(got-want) > 1e-6 {
		t.Errorf("peak of %v dB, want %v", got, want)
	}
	if math.Abs(degrees[0]) > 0.01 || math.Abs(degrees[len(degrees)-1]+180) > 0.01 {
		t.Errorf("phase runs from %v to %v, want 0 to -180", degrees[0], degrees[len(degrees)-1])
	}
	if hertz := r.Hertz(); hertz[0] != 1 || hertz[len(hertz)-1] != 100 {
		t.Errorf("band from %v to %v Hz, want the decades around 10.7 Hz", hertz[0], hertz[len(hertz)-1])
	}
}

// Poles and zeros alternate when force and displacement share a point, so the phase stays within 180°.
func TestUndampedCollocatedPhase(t *testing.T) {
	s, _ := modal(spaced(6, 10, 3000), 0, 3, rand.New(rand.NewPCG(1, 2)))
	_, degrees := sweep(t, s, Band{}).Channel(0, 0)
	if low, high := slices.Min(degrees), slices.Max(degrees); math.Abs(low+180) > 0.1 || math.Abs(high) > 0.1 {
		t.Errorf("phase between %v and %v, want -180 and 0", low, high)
	}
}

func TestChannelsOfAFreeMass(t *testing.T) {
	// Input 0 does nothing. Input 1 pushes a mass of 2; the outputs are its position and acceleration.
	s := System{States: 2, Inputs: 2, Outputs: 2, A: []float64{0, 1, 0, 0}, B: []float64{0, 0, 0, 0.5},
		C: []float64{1, 0, 0, 0}, D: []float64{0, 0, 0, 0.5}}
	r := sweep(t, s, Band{1, 10})
	position, phase := r.Channel(1, 0)
	acceleration, _ := r.Channel(1, 1)
	idle, _ := r.Channel(0, 0)
	for i, hertz := range r.Hertz() {
		omega := 2 * math.Pi * hertz
		want := 20 * math.Log10(0.5/(omega*omega))
		if math.Abs(position[i]-want) > 1e-9 || math.Abs(phase[i]+180) > 1e-9 ||
			math.Abs(acceleration[i]-20*math.Log10(0.5)) > 1e-9 || !math.IsNaN(idle[i]) {
			t.Fatalf("at %v Hz: %v dB, %v°, %v dB, %v dB", hertz, position[i], phase[i], acceleration[i], idle[i])
		}
	}
}

func TestRefusals(t *testing.T) {
	s := System{States: 1, Inputs: 1, Outputs: 1, A: []float64{-1}, B: []float64{1}, C: []float64{1}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Sweep(ctx, s, Band{}); err == nil {
		t.Error("a cancelled sweep succeeded")
	}
	s.A[0] = math.NaN()
	if _, err := Sweep(t.Context(), s, Band{}); err == nil {
		t.Error("NaN was accepted")
	}
}

func BenchmarkSweep400States(b *testing.B) {
	s, _ := modal(spaced(200, 10, 1e7), 1e-3, 8, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		sweep(b, s, Band{})
	}
}
