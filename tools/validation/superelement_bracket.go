package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/solid/bricks"
)

func init() {
	register(Case{
		Title: "Solid: a bracket against CalculiX", Source: "CalculiX 2.20 on the same mesh; `SPACAR_SLOW=1 go test ./tools/validation -run Bracket` repeats its run, and one on Gmsh's tetrahedra.",
		Method: "A steel angle of 80 × 40 × 60 mm and 8 mm thick, with a rib at one side, in 20-node bricks. The end of one leg is clamped, and that of the other is rigid. The `SOLID` has its default modes.",
		Run: func() ([]Figure, error) {
			d := bracketDeck()
			r, err := d.runSolids(7, nil, bracketGrid)
			if err != nil {
				return nil, err
			}
			return storedBracket.against(r), nil
		},
	})
}

// The bracket is in mm, N and t.
var (
	bracketTip  = r3.Vec{X: 4, Z: 60}
	bracketGrid = bricks.Grid{
		X: []float64{0, 8, 16, 32, 48, 64, 80}, Y: []float64{-20, -12, 4, 20}, Z: []float64{0, 8, 16, 32, 46, 60},
		Fills:    func(p r3.Vec) bool { return p.X < 8 || p.Z < 8 || p.Y < -12 && p.X+p.Z < 40 },
		Surfaces: []bricks.Surface{bricks.AtX("left", 80), {Name: "right", Has: func(p r3.Vec) bool { return p.Z == 60 }}},
	}
)

const bracketYoung, bracketPoisson, bracketDensity = 210e3, 0.3, 7.8e-9

func bracketDeck() *deck {
	d := new(deck)
	d.kinematics("SOLID 1 1.msh 1\nATTACH 1 left 1 2\nATTACH 1 right 3 4\nX 1 80 0 4\nX 3 %s\nFIX 1\nFIX 2\nDYNE 1", spaced(bracketTip.X, bracketTip.Y, bracketTip.Z))
	d.dynamics("MATERIAL 1 %s\nCOMPLIANCE 3 4", spaced(bracketYoung, bracketYoung/(2+2*bracketPoisson), bracketDensity))
	return d
}

// bracketAnswers are the lowest frequencies, and the diagonal of the tip's compliance.
type bracketAnswers struct{ frequencies, compliances [6]float64 }

var storedBracket = bracketAnswers{
	frequencies: [6]float64{512.3343, 1086.787, 2138.148, 3431.493, 6631.61, 7728.351},
	compliances: [6]float64{5.961211e-4, 3.56038e-4, 3.77505e-4, 1.120098e-7, 2.75835e-7, 7.478855e-8},
}

func (a bracketAnswers) against(r *analysis.Result) (figures []Figure) {
	for i, f := range a.frequencies {
		figures = append(figures, Figure{Name: fmt.Sprintf("frequency %d, in Hz", i+1), Published: f, Ours: r.Frequencies[i], Tolerance: 0.003})
	}
	for i, c := range a.compliances {
		name := fmt.Sprintf([2]string{"compliance along %c, in µm/N", "compliance about %c, in µrad/(N mm)"}[i/3], 'x'+i%3)
		unit := math.Pow(1000, float64(1+i/3))
		figures = append(figures, Figure{Name: name, Published: unit * c, Ours: unit * r.Last.Supports[0].Compliance.At(i, i), Tolerance: 0.003})
	}
	return figures
}
