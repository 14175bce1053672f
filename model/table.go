package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Table is a Signal through given points. Before the first and after the last
// it keeps that point's value. Make one with NewSpline or NewPolyline.
type Table struct {
	times, values []float64
	// curvatures are the second derivatives at the points; nil for straight lines.
	curvatures []float64
}

// NewPolyline joins the points by straight lines, which suits a load with
// corners. The times must ascend. It keeps the slices.
func NewPolyline(times, values []float64) (*Table, error) {
	if len(times) != len(values) || len(times) < 2 {
		return nil, errors.New("a table needs at least two times, and a value for each")
	}
	for i, t := range times {
		switch {
		case !(math.Abs(t) <= MaxMagnitude && math.Abs(values[i]) <= MaxMagnitude):
			return nil, fmt.Errorf("point %d of the table is not a finite number within ±%g", i+1, MaxMagnitude)
		case i > 0 && t-times[i-1] < 1/MaxMagnitude:
			return nil, fmt.Errorf("the times of a table must ascend, but %g follows %g", t, times[i-1])
		}
	}
	return &Table{times: times, values: values}, nil
}

// NewSpline joins the points by the not-a-knot cubic spline, which is exact for
// any cubic and has a continuous acceleration. The times must ascend. It keeps the slices.
func NewSpline(times, values []float64) (*Table, error) {
	s, err := NewPolyline(times, values)
	if err != nil {
		return nil, err
	}
	switch len(times) {
	case 2:
		s.curvatures = make([]float64, 2)
	case 3:
		s.curvatures = slices.Repeat([]float64{2 * (s.slope(1) - s.slope(0)) / (times[2] - times[0])}, 3)
	default:
		s.solveCurvatures()
	}
	return s, nil
}

func (s *Table) width(i int) float64 { return s.times[i+1] - s.times[i] }

func (s *Table) slope(i int) float64 { return (s.values[i+1] - s.values[i]) / s.width(i) }

// solveCurvatures solves hᵢ₋₁ mᵢ₋₁ + 2 (hᵢ₋₁ + hᵢ) mᵢ + hᵢ mᵢ₊₁ = 6 (slopeᵢ − slopeᵢ₋₁)
// in linear time, with the outer m eliminated by the continuity of the third derivative.
func (s *Table) solveCurvatures() {
	last := len(s.times) - 1
	m, upper := make([]float64, last+1), make([]float64, last+1)
	for i := 1; i < last; i++ {
		left, right := s.width(i-1), s.width(i)
		below, diagonal, above := left, 2*(left+right), right
		switch i {
		case 1:
			below, diagonal, above = 0, diagonal+left*(left+right)/right, right-left*left/right
		case last - 1:
			below, diagonal, above = left-right*right/left, diagonal+right*(left+right)/left, 0
		}
		pivot := diagonal - below*upper[i-1]
		upper[i], m[i] = above/pivot, (6*(s.slope(i)-s.slope(i-1))-below*m[i-1])/pivot
	}
	for i := last - 2; i >= 1; i-- {
		m[i] -= upper[i] * m[i+1]
	}
	m[0] = m[1] + (m[1]-m[2])*s.width(0)/s.width(1)
	m[last] = m[last-1] + (m[last-1]-m[last-2])*s.width(last-1)/s.width(last-2)
	s.curvatures = m
}

// At implements Signal. The last time still belongs to the curve, also when
// rounding has passed it, so that a run may end there with the right velocity.
func (s *Table) At(t float64) (value, rate, acceleration float64) {
	last := len(s.times) - 1
	switch {
	case t < s.times[0]:
		return s.values[0], 0, 0
	case t > s.times[last]+1e-12*(s.times[last]-s.times[0]):
		return s.values[last], 0, 0
	}
	i := sort.Search(last-1, func(i int) bool { return s.times[i+1] > t })
	h, u := s.width(i), t-s.times[i]
	var m0, m1 float64
	if s.curvatures != nil {
		m0, m1 = s.curvatures[i], s.curvatures[i+1]
	}
	slope, jerk := s.slope(i)-h*(2*m0+m1)/6, (m1-m0)/h
	return s.values[i] + u*(slope+u*(m0/2+u*jerk/6)), slope + u*(m0+u*jerk/2), m0 + u*jerk
}

// Breaks implements Piecewise. It returns the ends, and the corners of a
// polyline. Of a spline it adds the points where a constant stretch ends, since
// a step that has grown there could pass over all that follows.
func (s *Table) Breaks() []float64 {
	last := len(s.times) - 1
	breaks := []float64{s.times[0]}
	for i := 1; i < last; i++ {
		before, after := s.slope(i-1), s.slope(i)
		corner := math.Abs(after-before) > 1e-12*math.Abs(after)
		if corner && (s.curvatures == nil || before == 0) {
			breaks = append(breaks, s.times[i])
		}
	}
	return append(breaks, s.times[last])
}

// overshoot finds a time at which a spline rings, as it does beside a jump in its values.
func (s *Table) overshoot() (t float64, found bool) {
	low, high := slices.Min(s.values), slices.Max(s.values)
	margin := 0.05*(high-low) + 1e-12*math.Abs(high)
	for i := range len(s.times) - 1 {
		t = s.times[i] + s.width(i)/2
		if value, _, _ := s.At(t); !(low-margin <= value && value <= high+margin) {
			return t, true
		}
	}
	return 0, false
}
