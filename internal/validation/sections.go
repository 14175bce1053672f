package validation

import (
	"fmt"

	"spacar/internal/section"
)

func init() {
	register(Case{
		Title:  "Section: torsion constant of a rectangle",
		Source: "Kouhia, nonlinear analysis of space frames, table 3.1, the exact column.",
		Method: "It/(hb³) as `SECTION` computes it. The tolerance is half of the last printed digit.",
		Run: func() (figures []Figure, _ error) {
			for _, row := range [][2]float64{{1, 0.140577}, {2, 0.228682}, {4, 0.280813}, {10, 0.312325}, {100, 0.331233}} {
				figures = append(figures, Figure{
					Name: fmt.Sprint("h/b = ", row[0]), Published: row[1], Ours: section.Rectangle(row[0], 1).Torsion / row[0], Tolerance: 5e-7 / row[1],
				})
			}
			return figures, nil
		},
	})
}
