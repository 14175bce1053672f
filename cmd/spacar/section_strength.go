package main

import (
	"fmt"
	"io"
	"math"

	"spacar/internal/section"
)

// strengthsOf returns nil for those that a profile does not have.
func strengthsOf(s *section.Coupled) (first, full *[3]float64) {
	if !s.Plasticity.Yields() {
		return nil, nil
	}
	yield, plastic, err := s.Strengths()
	if err != nil || math.IsInf(plastic[0], 1) {
		return &yield, nil
	}
	return &yield, &plastic
}

func printStrengths(w io.Writer, s *section.Coupled) {
	first, full := strengthsOf(s)
	if first == nil {
		return
	}
	fmt.Fprintf(w, "  Strength in N, My and Mz, each alone, without hardening or residual stress\n  first yield    %11.4g %11.4g %11.4g\n", first[0], first[1], first[2])
	if full != nil {
		fmt.Fprintf(w, "  fully plastic  %11.4g %11.4g %11.4g\n", full[0], full[1], full[2])
	}
	fmt.Fprintln(w)
}
