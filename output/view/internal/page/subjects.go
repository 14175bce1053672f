package page

import (
	"fmt"
	"slices"

	"spacar/output/view/internal/results"
	"spacar/solver"
)

// The modes of each kind take at most about subjectBytes, but for the lowest fewestModes.
const (
	subjectBytes = 3e6
	fewestModes  = 4
)

// A subject is a mode, or a finding of the diagnosis.
type subject struct {
	Group   string `json:"group"`
	Name    string `json:"name"`
	Value   string `json:"value"`
	Caption string `json:"caption"`
	Text    string `json:"text,omitempty"`
	// Motion is that at the peak of the swing.
	Motion []byte  `json:"motion,omitempty"`
	Hertz  float64 `json:"hertz,omitempty"`
	// Elements are the numbers of those to mark.
	Elements []int `json:"elements,omitempty"`
	// AtRest tells that it is about the initial configuration, and not the last state.
	AtRest bool `json:"atRest"`
}

func (p *Page) addSubjects() error {
	p.Subjects, p.FirstSubject = []subject{}, -1
	vibration, buckling, err := p.run.Modes()
	if err != nil {
		return err
	}
	x, err := p.run.Vector(p.States-1, results.Coordinates)
	if err != nil {
		return err
	}
	drawing := &p.run.Model.Drawing
	kinds := []struct {
		modes []results.Mode
		named []int
	}{{vibration, drawing.VibrationModes}, {buckling, drawing.BucklingModes}}
	if p.run.Mode == 8 {
		slices.Reverse(kinds)
	}
	for _, kind := range kinds {
		// A run of several states opens with those, unless the drawing keywords name a mode.
		if first := p.addModes(x, kind.modes, kind.named); p.FirstSubject < 0 && (p.States == 1 || kind.named != nil) {
			p.FirstSubject = first
		}
	}
	p.addFindings()
	return nil
}

// addModes returns the subject of the first mode that is named, or else of the lowest, or -1.
func (p *Page) addModes(x []float64, modes []results.Mode, named []int) (first int) {
	first = -1
	limit := min(max(subjectBytes/(24*len(p.scene.Stations)), fewestModes), results.MostModes)
	for _, mode := range modes {
		if mode.Number > limit && !slices.Contains(named, mode.Number) {
			continue
		}
		if first < 0 || (len(named) > 0 && named[0] == mode.Number) {
			first = len(p.Subjects)
		}
		s := subject{
			Group: "Vibration", Name: fmt.Sprint("Mode ", mode.Number), Value: fmt.Sprintf("%#.5g Hz", mode.Value),
			Caption: capitalized(mode.String()), Motion: packMotion(p.scene.Mode(x, mode.Shape)),
		}
		switch {
		case mode.Buckling:
			s.Group, s.Value = "Buckling", fmt.Sprintf("× %.5g", mode.Value)
		case mode.Value < 0:
			s.Value = "unstable"
		case mode.Value >= 9999.5:
			s.Hertz, s.Value = mode.Value, fmt.Sprintf("%.5g kHz", mode.Value/1e3)
		default:
			s.Hertz = mode.Value
		}
		if len(modes) >= limit {
			s.Group += fmt.Sprintf(", lowest %d", limit)
		}
		if p.States > 1 {
			s.Caption += ", in the last state"
		}
		p.Subjects = append(p.Subjects, s)
	}
	return first
}

func (p *Page) addFindings() {
	m := p.run.Model
	diagnosis := solver.Diagnose(m)
	if diagnosis.Sound() {
		if !p.Solved {
			p.note("The model is exactly constrained: it has no free motion and no over-constraint.")
		}
		return
	}
	p.Notices = append(p.Notices, notice{"warning", fmt.Sprintf("As defined, the model has %s and %s. 'spacar check' says how to mend it.",
		counted(diagnosis.Free, "free motion"), counted(diagnosis.Redundant, "over-constraint"))})
	if !p.Solved && len(diagnosis.Motions)+len(diagnosis.Conflicts) > 0 {
		p.FirstSubject = len(p.Subjects)
	}
	finding := func(kind string, index, total int, text string) subject {
		return subject{
			Group: kind + "s", Name: fmt.Sprintf("%s %d", kind, index+1), Caption: fmt.Sprintf("%s %d of %d", kind, index+1, total),
			Text: capitalized(text), AtRest: true,
		}
	}
	for i, motion := range diagnosis.Motions {
		s := finding("Free motion", i, diagnosis.Free, motion.Text)
		s.Motion = packMotion(p.scene.Mode(m.X0, motion.Shape))
		p.Subjects = append(p.Subjects, s)
	}
	for i, conflict := range diagnosis.Conflicts {
		s := finding("Over-constraint", i, diagnosis.Redundant, conflict.Text)
		for _, deformation := range conflict.Deformations {
			s.Elements = append(s.Elements, m.Quantity(deformation).Number)
		}
		s.Elements = slices.Compact(s.Elements)
		p.Subjects = append(p.Subjects, s)
	}
}
