package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func mustTable(table *Table, err error) *Table {
	if err != nil {
		panic(err)
	}
	return table
}

func TestSignalValues(t *testing.T) {
	line := mustTable(NewPolyline([]float64{1, 2, 4}, []float64{3, 5, 1}))
	for _, c := range []struct {
		signal  Signal
		t, want float64
	}{
		{Sine{2, 0.25, 0}, 1, 2}, {Sine{2, 5, math.Pi / 6}, 0, 1},
		{Step{3, 1, 0}, 0.99, 0}, {Step{3, 1, 0}, 1, 3}, {Step{3, 1, 2}, 2, 1.5}, {Step{3, 1, 2}, 9, 3},
		{Ramp{2, 1, 0}, 0, 0}, {Ramp{2, 1, 0}, 11, 20}, {Ramp{2, 1, 3}, 11, 6},
		{line, 0, 3}, {line, 1.5, 4}, {line, 3, 3}, {line, 4, 1}, {line, 9, 1},
		{signalSum{Step{1, 0, 0}, Func(func(t float64) (float64, float64, float64) { return t, 1, 0 })}, 4, 5},
	} {
		if got, _, _ := c.signal.At(c.t); math.Abs(got-c.want) > 1e-14 {
			t.Errorf("%v at %g is %g, want %g", c.signal, c.t, got, c.want)
		}
	}
}

func TestSignalRatesAreDerivatives(t *testing.T) {
	times, values := []float64{0, 0.5, 1.2, 2, 2.4, 3}, []float64{1, -1, 2, 0, 3, 1}
	spline := mustTable(NewSpline(times, values))
	signals := []Signal{Sine{2, 0.7, 1}, Step{3, 0.5, 2}, Ramp{2, 1, 1}, spline, mustTable(NewPolyline(times, values)), signalSum{spline, Sine{1, 1, 0}}}
	const h = 1e-6
	for _, s := range signals {
		for at := 0.013; at < 3.5; at += 0.1 {
			_, rate, acceleration := s.At(at)
			v0, r0, _ := s.At(at - h)
			v1, r1, _ := s.At(at + h)
			if math.Abs((v1-v0)/(2*h)-rate) > 1e-6 || math.Abs((r1-r0)/(2*h)-acceleration) > 1e-6 {
				t.Fatalf("%T at %g: rate %g and acceleration %g are not the derivatives", s, at, rate, acceleration)
			}
		}
	}
}

func TestSplineIsExactForPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for points := 2; points < 12; points++ {
		var c [4]float64
		for i := range min(points, 4) {
			c[i] = random.NormFloat64()
		}
		f := func(t float64) float64 { return c[0] + t*(c[1]+t*(c[2]+t*c[3])) }
		times, values := make([]float64, points), make([]float64, points)
		for i := range times {
			times[i] = float64(i) + 0.8*random.Float64()
			values[i] = f(times[i])
		}
		spline := mustTable(NewSpline(times, values))
		for k := range 51 {
			at := times[0] + (times[points-1]-times[0])*float64(k)/50
			value, _, acceleration := spline.At(at)
			if math.Abs(value-f(at)) > 1e-10 || math.Abs(acceleration-2*c[2]-6*c[3]*at) > 1e-9 {
				t.Fatalf("%d points, at %g: %g, %g", points, at, value, acceleration)
			}
		}
	}
}

func TestBreaks(t *testing.T) {
	times, pulse := []float64{0, 1, 2, 3, 4, 5}, []float64{0, 0, 0, 1, 0, 0}
	for _, c := range []struct {
		signal Piecewise
		want   []float64
	}{
		{Step{1, 2, 0}, []float64{2}},
		{signalSum{Ramp{1, 2, 3}, Sine{}, Step{1, 1, 1}}, []float64{1, 2, 5}},
		{mustTable(NewPolyline(times, pulse)), []float64{0, 2, 3, 4, 5}},
		{mustTable(NewSpline(times, pulse)), []float64{0, 2, 5}},
	} {
		if got := c.signal.Breaks(); !slices.Equal(got, c.want) {
			t.Errorf("%T breaks at %v, want %v", c.signal, got, c.want)
		}
	}
}

func TestWrongTables(t *testing.T) {
	for _, times := range [][]float64{{0}, {0, 1, 2}, {1, 1}, {1, 0}, {0, math.NaN()}} {
		if _, err := NewSpline(times, []float64{0, 1}); err == nil {
			t.Errorf("the times %v are accepted", times)
		}
	}
}
