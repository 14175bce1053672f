package main

import (
	"testing"

	"spacar/analysis"
	"spacar/internal/benchmodel"
)

// The building has 1,040 beams.
func BenchmarkPushOver(b *testing.B) {
	for _, keyword := range []string{"BEAM", "FBEAM"} {
		b.Run(keyword, func(b *testing.B) {
			benchmark(b, benchmodel.PushOver{Keyword: keyword, Columns: 5, Storeys: 16}.Text(), 7, analysis.Options{Modes: 3, NoMeshCheck: true})
		})
	}
}
