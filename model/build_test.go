package model

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"spacar/element"
)

// springDefinition is a mass on a spring. Faults that a file can hold are tested with the keywords.
func springDefinition() Definition {
	return Definition{
		Elements: []ElementDef{{Number: 1, Type: element.PlanarTruss, Nodes: []int{1, 2}}},
		Points:   []Values{{Number: 2, Values: []float64{0.1, 0}}},
		Classes: []Classification{
			{Quantity: Coordinate(1, 0), Class: Fixed},
			{Quantity: Coordinate(2, 2), Class: Fixed},
			{Quantity: Deformation(1, 1), Class: Dynamic},
		},
		Stiffness: []Values{{Number: 1, Values: []float64{94.5}}},
		NodeMass:  []Values{{Number: 2, Values: []float64{0.206}}},
	}
}

func TestBuildWithoutText(t *testing.T) {
	m, err := Build(springDefinition())
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%v %v %v %v %v %d", m.X0, m.XClass, m.EClass, m.Elements[0].Coordinates, m.Elements[0].Describe().Stiffness, len(m.Warnings))
	if want := "[0 0 0.1 0] [fixed fixed calculable fixed] [dynamic] [0 1 2 3] [945] 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFaultsThatOnlyAProgramCanMake(t *testing.T) {
	for want, spoil := range map[string]func(d *Definition){
		"no elements":   func(d *Definition) { *d = Definition{} },
		"no type":       func(d *Definition) { d.Elements[0].Type = nil },
		"has 1 nodes":   func(d *Definition) { d.Elements[0].Nodes = []int{1} },
		"NaN is not":    func(d *Definition) { d.Stiffness[0].Values[0] = math.NaN() },
		"+Inf is not":   func(d *Definition) { d.Gravity.Y = math.Inf(1) },
		"no class":      func(d *Definition) { d.Classes[0].Class = 9 },
		"no signal":     func(d *Definition) { d.Excitations = []ExcitationDef{{Quantity: Coordinate(2, 1)}} },
		"no points":     func(d *Definition) { d.Excitations = []ExcitationDef{{Quantity: Coordinate(2, 1), Signal: &Table{}}} },
		"is negative":   func(d *Definition) { d.Settings.Duration = -1 },
		"steps":         func(d *Definition) { d.Settings.TimeSteps = MaxSteps + 1 },
		"no integrator": func(d *Definition) { d.Settings.Integrator = 99 },
	} {
		def := springDefinition()
		spoil(&def)
		if _, err := Build(def); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
