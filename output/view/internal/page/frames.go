package page

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/output/view/internal/results"
	"spacar/stress"
)

// The animation holds at most mostFrames states, and fewer if they take more than frameBytes.
const (
	fewestFrames, mostFrames = 5, 1000
	frameBytes               = 8e6
)

type frame struct {
	State int `json:"state"` // from 1
	// At is the time, or in a static run the state's number.
	At      float64 `json:"at"`
	Caption string  `json:"caption"`
	Motion  []byte  `json:"motion"`
	// Stress has a byte for each vertex, in which 255 stands for Peak.
	Stress     []byte  `json:"stress"`
	Peak       float64 `json:"peak"`
	PeakVertex int     `json:"peakVertex"` // -1 if that beam is not drawn
	// Loads has a vector for each of the page's arrows.
	Loads  []byte  `json:"loads"`
	Hinges []hinge `json:"hinges,omitempty"`
	// Contacts has seven numbers for each force: a station, the offset from that, and the force.
	Contacts []byte `json:"contacts,omitempty"`
}

type arrow struct {
	Station int  `json:"station"`
	Moment  bool `json:"moment"`
}

func (p *Page) addFrames(ctx context.Context, theory stress.Options) error {
	run, s := p.run, p.scene
	states := run.Sample(min(max(frameBytes/(24*len(s.Stations)+len(s.Vertices)), fewestFrames), mostFrames))
	recovery := run.Recovery(theory)
	if len(states) < run.States {
		caution := ""
		if _, known := run.PeakStress(0); recovery != nil && !known {
			caution = " A peak of stress between them may be missed."
		}
		p.note("The animation shows %d of the %d states.%s", len(states), run.States, caution)
	}
	var (
		stresses []float64
		highest  stress.Peak
	)
	loads, farthest, rows := make([][]r3.Vec, len(states)), 0.0, s.StationsAlong()
	for i, number := range states {
		state, err := run.State(number)
		if err == nil {
			loads[i], err = p.loadsAt(number, state.X)
		}
		if err != nil {
			return err
		}
		motion := s.MotionOf(state)
		for _, move := range motion {
			farthest = max(farthest, r3.Norm(move.Shift)/s.Size, r3.Norm(move.Turn)/4)
		}
		f := frame{State: number + 1, At: run.Abscissa(number), Caption: p.caption(number), Motion: packMotion(motion)}
		if f.Contacts, err = p.contactsOf(number, motion, rows); err != nil {
			return err
		}
		if f.Hinges = p.hingesOf(number, state.Inelastic, rows); recovery != nil {
			stresses = p.stressesOf(recovery, state)
			peak := recovery.Peak(state)
			if math.IsNaN(peak.VonMises) && state.Inelastic.HasUnknown() {
				peak.VonMises = 0 // all is grey
			}
			if p.setStress(&f, stresses, peak); peak.VonMises > highest.VonMises {
				highest = peak
			}
		}
		p.Frames = append(p.Frames, f)
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if slices.ContainsFunc(p.Frames, func(f frame) bool { return f.Peak > 0 }) {
		run.WarnOfDoubts(recovery)
		for _, sentence := range recovery.Singularities() {
			p.note("Note: %s.", sentence)
		}
		if uncovered := recovery.Uncovered(); uncovered != "" {
			p.note("Note: %s.", uncovered)
		}
	}
	p.describeYielding()
	if highest.Ply > 0 {
		p.note("The peak stress lies in ply %d of element %d. Inner plies show only where a beam ends.", highest.Ply, highest.Element)
	}
	p.MostGain = 1
	if farthest > 1e-13 {
		p.MostGain = max(0.25/farthest, 1)
	}
	p.setMesh(stresses)
	p.setLoads(loads)
	return nil
}

func (p *Page) caption(state int) string {
	switch {
	case p.Timed:
		return fmt.Sprintf("t = %.6g", p.run.Time(state))
	case p.States == 1:
		return p.RunName
	}
	text := fmt.Sprintf("Load factor %.4g", p.run.Load(state))
	if state == p.States-1 && p.run.Collapsed() {
		return text + ", collapse"
	}
	for _, point := range p.run.CriticalPoints() {
		if point.State == state {
			return text + ", " + point.Kind()
		}
	}
	return text
}

func (p *Page) setStress(f *frame, stresses []float64, peak stress.Peak) {
	f.PeakVertex, f.Stress = -1, make([]byte, len(stresses))
	if !vec.Finite(peak.VonMises) {
		p.run.Warn("the stresses of some states could not be found, and are shown as zero")
		return
	}
	f.Peak = peak.VonMises
	if vertex, drawn := p.scene.VertexAt(peak); drawn {
		f.PeakVertex = vertex
	}
	for v, value := range stresses {
		if value > 0 {
			f.Stress[v] = byte(math.Round(255 * min(value/f.Peak, 1)))
		}
	}
}

// loadsAt returns the force or moment on each node: the run's, or else all that the model defines.
func (p *Page) loadsAt(state int, x []float64) ([]r3.Vec, error) {
	m := p.run.Model
	forces, err := p.run.Vector(state, results.AppliedForces)
	if err != nil {
		return nil, err
	}
	loads := make([]r3.Vec, len(m.Nodes))
	for _, load := range m.Loads {
		if p.Solved {
			break
		}
		total := slices.Clone(load.Initial)
		for k, added := range load.Added {
			total[k] += added
		}
		if load.Kind != model.DualLoad {
			loads[load.Node] = r3.Add(loads[load.Node], r3.Vec{X: total[0], Y: total[1], Z: total[2]})
			continue
		}
		for k, value := range total {
			forces[m.Nodes[load.Node].Start+k] += value
		}
	}
	for node := range loads {
		loads[node] = r3.Add(loads[node], p.scene.Load(node, x, forces))
	}
	return loads, nil
}

// setLoads gives an arrow to each node that is loaded in some frame.
func (p *Page) setLoads(loads [][]r3.Vec) {
	p.Loads = []arrow{}
	for i, node := range p.run.Model.Nodes {
		if node.Kind == element.Warping || !slices.ContainsFunc(loads, func(state []r3.Vec) bool { return state[i] != r3.Vec{} }) {
			continue
		}
		p.Loads = append(p.Loads, arrow{i, !node.Kind.IsPosition()})
		for k := range p.Frames {
			p.Frames[k].Loads = appendVectors(p.Frames[k].Loads, loads[k][i])
		}
	}
}
