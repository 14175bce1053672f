package page

import (
	"context"
	"math"
	"slices"

	"spacar/internal/inelastic"
	"spacar/model"
	"spacar/output/view/internal/results"
	"spacar/output/view/internal/scene"
	"spacar/stress"
)

// A hinge is marked at a station.
type hinge struct {
	Station int    `json:"station"`
	Text    string `json:"text"`
}

// hingesOf returns those of a state. The last one before a collapse has those of its mechanism. rows are the scene's StationsAlong.
func (p *Page) hingesOf(number int, state inelastic.State, rows [][]int) (hinges []hinge) {
	add := func(index int, along float64, text string) {
		if station, drawn := scene.Nearest(rows[index], along); drawn && !slices.ContainsFunc(hinges, func(h hinge) bool {
			return h.Text == text && p.scene.Stations[h.Station].Point == p.scene.Stations[station].Point
		}) {
			hinges = append(hinges, hinge{station, text})
		}
	}
	if number == p.States-1 && p.run.Collapsed() {
		for _, flow := range p.run.Mechanism() {
			if index, along, found := p.scene.Piece(flow.Element, flow.Along); found {
				add(index, along, map[bool]string{false: "hinge", true: "yields all along"}[flow.Spread])
			}
		}
		return hinges
	}
	for index, own := range state {
		for j := 0; own != nil && j < len(own.Sections); j++ {
			if s := own.Sections[j]; s.Stage != inelastic.Whole {
				add(index, s.Along, map[bool]string{false: "hinge", true: "broken"}[s.Stage == inelastic.Broken])
			}
		}
	}
	return hinges
}

// stressesOf returns the stress at each vertex. An inelastic element has the highest of each section, and the page says so.
func (p *Page) stressesOf(recovery *stress.Recovery, state stress.State) []float64 {
	stresses := p.scene.VonMises(recovery.Field(state))
	if state.Inelastic == nil {
		return stresses
	}
	bySection, _ := p.scene.BySection(state.Inelastic)
	for i, value := range bySection {
		if !math.IsNaN(value) {
			stresses[i], p.bySection = value, true
		}
	}
	return stresses
}

func (p *Page) describeYielding() {
	if text := p.run.Yielding(); text != "" {
		p.note("%s", text)
	}
	if p.bySection {
		p.note("A beam that has yielded, or has residual stress or heat, is coloured by the highest stress of each section, which may lie inside it.")
	}
}

// displacement is the source that shows a loop and a set from zero.
func (p *Page) displacement() source {
	m := p.run.Model
	return source{quantity{Name: "Displacement", Symbol: "Δx", Variables: "x"}, len(m.X0), func(state int) ([]float64, error) {
		x, err := p.run.Vector(state, results.Coordinates)
		for i := range x {
			x[i] -= m.X0[i]
		}
		return x, err
	}}
}

// yieldingSources are the plastic work and, if the model has fibres, the largest plastic strain.
func (p *Page) yieldingSources() []source {
	over := func(name, symbol string, read func(inelastic.State) float64) source {
		return source{quantity{Name: name, Symbol: symbol}, 1, func(number int) ([]float64, error) {
			state, err := p.run.Inelastic(number)
			return []float64{read(state)}, err
		}}
	}
	sources := []source{over("Dissipated energy", "dissipated energy", inelastic.State.Dissipated)}
	if !slices.ContainsFunc(p.run.Model.Elements, func(el model.Element) bool { return inelastic.HasFibres(&el) }) {
		return sources
	}
	return append(sources, over("Largest plastic strain of a fibre", "plastic strain", func(state inelastic.State) float64 {
		if strain, _, _ := state.Strain(); strain > 0 {
			return strain
		}
		return 0
	}))
}

type drive struct {
	Label  string `json:"label"`
	Forces []byte `json:"forces"`
}

// driveOf returns nil unless one prescribed coordinate is all of the added load on a model that can yield.
// Against its load factor, its displacement would be a straight line.
func (p *Page) driveOf(ctx context.Context, spans [][2]int) (*drive, error) {
	coordinate, label, driven := p.run.Drive()
	if !driven {
		return nil, nil
	}
	curves, err := source{count: 1, read: func(state int) ([]float64, error) {
		reactions, err := p.run.Vector(state, results.Reactions)
		if err != nil {
			return nil, err
		}
		return reactions[coordinate:][:1], nil
	}}.curves(ctx, spans)
	if err != nil {
		return nil, err
	}
	return &drive{label, curves[0]}, nil
}
