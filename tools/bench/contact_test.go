package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/testenv"
)

// BenchmarkInstrument pushes 50 beams through a right-angle bend with friction, for 1 s.
func BenchmarkInstrument(b *testing.B) {
	text, err := os.ReadFile(filepath.Join(testenv.Root(), "examples", "instrument.dat"))
	if err != nil {
		b.Fatal(err)
	}
	benchmark(b, string(text), 1, analysis.Options{NoMeshCheck: true})
}

// BenchmarkTouch has pairs of crossed cantilevers, of five beams each, all in one TOUCH.
func BenchmarkTouch(b *testing.B) {
	for _, pairs := range []int{10, 100} {
		var first, second, all strings.Builder
		for i := range 2 * pairs {
			x, y, node := 2*float64(i/2%10), 2*float64(i/20), 4*i+1
			fmt.Fprintf(&first, "BEAM %d %d %d %d %d 0 0 1\nDYNE %[1]d\nDIVIDE 5 %[1]d\nFIX %[2]d\nFIX %[3]d\n", i+1, node, node+1, node+2, node+3)
			if fmt.Fprintf(&all, " %d", i+1); i%2 == 0 {
				fmt.Fprintf(&first, "X %d %g %g 0\nX %d %g %[3]g 0\n", node, x, y, node+2, x+1)
				fmt.Fprintf(&second, "DELXF %d 0 0 -20\n", node+2)
			} else {
				fmt.Fprintf(&first, "X %d %g %g -0.011\nX %d %[2]g %[5]g -0.011\n", node, x+0.7, y-0.5, node+2, y+0.5)
			}
		}
		text := fmt.Sprintf("%sEND HALT\n%sSECTION CIRC 0.01 200e9 80e9 8000%s\nTOUCH 0%[3]s\nEND END\n", &first, &second, &all)
		b.Run(fmt.Sprint(10*pairs), func(b *testing.B) { benchmark(b, text, 7, analysis.Options{Modes: 1, NoMeshCheck: true}) })
	}
}
