package analysis_test

import (
	"context"
	"fmt"
	"log"

	"spacar/analysis"
	"spacar/element"
	"spacar/keywords"
	"spacar/model"
)

// The same run as "spacar 9 pfl1dtrx", without any result files.
func ExampleRun() {
	m, err := keywords.Load("../examples/pfl1dtrx.dat", keywords.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := analysis.Run(context.Background(), m, 9, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f Hz\n", result.Frequencies[0])
	fmt.Printf("A = %.4g\n", result.Last.StateSpace.A.Data)
	// Output:
	// 10.6584 Hz
	// A = [0 1 -4485 -0.1732]
}

// A model needs no text. This is a mass of 2 on a spring of 18, driven by a
// constant force that a Go function gives: x = (1 − cos 3t)/2.
func ExampleRun_withoutText() {
	m, err := model.Build(model.Definition{
		Elements: []model.ElementDef{{Number: 1, Type: element.PlanarTruss, Nodes: []int{1, 2}}},
		Points:   []model.Values{{Number: 2, Values: []float64{1, 0}}},
		Classes: []model.Classification{
			{Quantity: model.Coordinate(1, 0), Class: model.Fixed},
			{Quantity: model.Coordinate(2, 2), Class: model.Fixed},
			{Quantity: model.Deformation(1, 1), Class: model.Dynamic},
		},
		NodeMass:  []model.Values{{Number: 2, Values: []float64{2}}},
		Stiffness: []model.Values{{Number: 1, Values: []float64{18}}},
		Excitations: []model.ExcitationDef{{
			Quantity: model.Coordinate(2, 1),
			Signal:   model.Func(func(float64) (value, rate, acceleration float64) { return 9, 0, 0 }),
		}},
		Settings: model.Settings{Duration: 1, TimeSteps: 10},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := analysis.Run(context.Background(), m, 1, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("elongation %.6f at t = %g\n", result.Last.E[0], result.Last.Time)
	// Output:
	// elongation 0.994996 at t = 1
}
