package page

import (
	"context"
	"fmt"
	"slices"

	"spacar/element"
	"spacar/model"
	"spacar/output/view/internal/bode"
	"spacar/output/view/internal/results"
)

// A curve has at most mostSamples points, and all curves together about
// historyValues. Quantities are left out before a curve has less than fairSamples.
const (
	fewestSamples, fairSamples, mostSamples = 10, 200, 5000
	historyValues                           = 1_000_000
)

type history struct {
	// At holds the times, or in a static run the numbers of the states; that has Loads too.
	At         []byte                `json:"at"`
	Loads      []byte                `json:"loads"`
	Quantities []quantity            `json:"quantities"`
	Variables  map[string][]variable `json:"variables"`
	// First is the coordinate that the plots open with.
	First int `json:"first"`
	// Drive is, in a run that yields under a prescribed displacement, the force on that coordinate. The load path has it for its load.
	Drive *drive `json:"drive"`
}

type quantity struct {
	Name   string `json:"name"`
	Symbol string `json:"symbol"`
	// Variables is the key of the list that Series follows, and empty for a single curve.
	Variables string `json:"variables"`
	// Series has a curve for each variable. A constant one has one value.
	Series [][]byte `json:"series"`
}

type variable struct {
	Name  string `json:"name"`
	Index string `json:"index"`
}

type critical struct {
	State       int     `json:"state"`
	Load        float64 `json:"load"`
	Bifurcation bool    `json:"bifurcation"`
}

// A source reads one quantity of a state.
type source struct {
	quantity
	count int
	read  func(state int) ([]float64, error)
}

func (p *Page) sources() []source {
	run := p.run
	vector := func(name, symbol string, record results.Record) source {
		key, count := "x", len(run.Model.XClass)
		if record.ByDeformation {
			key, count = "e", len(run.Model.EClass)
		}
		return source{quantity{Name: name, Symbol: symbol, Variables: key}, count,
			func(state int) ([]float64, error) { return run.Vector(state, record) }}
	}
	all := []source{vector("Coordinate", "x", results.Coordinates)}
	if !p.Timed && (run.CanYield() || run.Model.Settings.LoadPath != nil) {
		all = append([]source{p.displacement()}, all...)
	}
	if run.CanYield() {
		all = append(all, p.yieldingSources()...)
	}
	if _, stored := run.PeakStress(0); stored {
		all = append(all, source{quantity{Name: "Peak von Mises stress", Symbol: "peak stress"}, 1, func(state int) ([]float64, error) {
			peak, _ := run.PeakStress(state)
			return []float64{peak}, nil
		}})
	}
	all = append(all, p.contactSources()...)
	all = append(all, vector("Deformation", "e", results.Deformations), vector("Reaction", "fxtot", results.Reactions),
		vector("Stress resultant", "sig", results.Stresses), vector("Applied load", "fx", results.AppliedForces))
	if p.Timed {
		all = append(all, vector("Velocity", "xd", results.Velocities), vector("Acceleration", "xdd", results.Accelerations))
	}
	return all
}

func (p *Page) addHistory(ctx context.Context) (err error) {
	run := p.run
	p.Critical = []critical{}
	if run.States < 2 {
		return nil
	}
	for _, point := range run.CriticalPoints() {
		p.Critical = append(p.Critical, critical{point.State + 1, point.Load, point.Bifurcation})
	}
	h := &history{Variables: variablesOf(run.Model)}
	if h.First, err = run.Leading(); err != nil {
		return err
	}
	sources, curves := p.sources(), 0
	for i, s := range sources {
		if i > 0 && (curves+s.count)*min(run.States, fairSamples) > historyValues {
			p.note("This model is large, so the plots leave out some quantities. 'spacar export' gives them all.")
			sources = sources[:i]
			break
		}
		curves += s.count
	}
	spans := p.spans(min(max(historyValues/curves, fewestSamples), mostSamples))
	for _, span := range spans {
		for _, state := range slices.Compact(span[:]) {
			h.At = appendDoubles(h.At, run.Abscissa(state))
			if !p.Timed {
				h.Loads = appendDoubles(h.Loads, run.Load(state))
			}
		}
	}
	for _, s := range sources {
		if s.Series, err = s.curves(ctx, spans); err != nil {
			return err
		}
		h.Quantities = append(h.Quantities, s.quantity)
	}
	if h.Drive, err = p.driveOf(ctx, spans); err != nil {
		return err
	}
	p.History = h
	return nil
}

// spans returns the first and last states of the stretches that the curves
// sum up, in at most about samples points.
func (p *Page) spans(samples int) (spans [][2]int) {
	total := p.run.States
	if p.Timed && total > samples {
		count := samples / 2
		for i := range count {
			spans = append(spans, [2]int{i * total / count, (i+1)*total/count - 1})
		}
		p.note("The plots keep the lowest and the highest value of every %d states. 'spacar export' gives them all.", (total+count-1)/count)
		return spans
	}
	for _, state := range p.run.Sample(samples) {
		spans = append(spans, [2]int{state, state})
	}
	if len(spans) < total {
		p.note("The plots show %d of the %d states. 'spacar export' gives them all.", len(spans), total)
	}
	return spans
}

// curves gives each span its extremes in the order in which they came, so that
// a fast vibration keeps its envelope where plain thinning would alias it.
func (s source) curves(ctx context.Context, spans [][2]int) ([][]byte, error) {
	curves := make([][]float64, s.count)
	low, high, highLast := make([]float64, s.count), make([]float64, s.count), make([]bool, s.count)
	for _, span := range spans {
		for state := span[0]; state <= span[1]; state++ {
			values, err := s.read(state)
			if err != nil {
				return nil, err
			}
			for i, v := range values {
				switch {
				case state == span[0]:
					low[i], high[i] = v, v
				case v < low[i]:
					low[i], highLast[i] = v, false
				case v > high[i]:
					high[i], highLast[i] = v, true
				}
			}
		}
		for i := range curves {
			switch {
			case span[0] == span[1]:
				curves[i] = append(curves[i], low[i])
			case highLast[i]:
				curves[i] = append(curves[i], low[i], high[i])
			default:
				curves[i] = append(curves[i], high[i], low[i])
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	packed := make([][]byte, len(curves))
	for i, curve := range curves {
		if slices.Min(curve) == slices.Max(curve) {
			curve = curve[:1]
		}
		packed[i] = appendDoubles(nil, curve...)
	}
	return packed, nil
}

var coordinateNames = map[element.NodeKind][]string{
	element.PlanarPosition: {"x", "y"}, element.PlanarOrientation: {"angle"},
	element.Position: {"x", "y", "z"}, element.Orientation: {"λ₀", "λ₁", "λ₂", "λ₃"}, element.Warping: {"warping"},
}

func variablesOf(m *model.Model) map[string][]variable {
	lists := map[string][]variable{}
	add := func(key, owner string, number, count int, names []string) {
		for k := range count {
			v := variable{fmt.Sprintf("%s %d, %d", owner, number, k+1), fmt.Sprintf("(%d,%d)", number, k+1)}
			if k < len(names) {
				v.Name = fmt.Sprintf("%s %d, %s", owner, number, names[k])
			}
			lists[key] = append(lists[key], v)
		}
	}
	for _, node := range m.Nodes {
		add("x", "node", node.Number, node.Kind.Size(), coordinateNames[node.Kind])
	}
	for _, el := range m.Elements {
		add("e", "element", el.Number, el.Count, el.Describe().Type.Deformations)
	}
	return lists
}

type bodePlots struct {
	Hertz   []byte   `json:"hertz"`
	Inputs  []string `json:"inputs"`
	Outputs []string `json:"outputs"`
	// Channels has a row for each output.
	Channels []channel `json:"channels"`
	// The page opens with the first input to which an output responds, and the first such output.
	FirstInput  int `json:"firstInput"`
	FirstOutput int `json:"first"`
}

type channel struct {
	// A channel that is zero has no curves.
	Zero    bool   `json:"zero"`
	Decibel []byte `json:"decibel"`
	Degrees []byte `json:"degrees"`
}

func (p *Page) addBode(ctx context.Context, band bode.Band) error {
	t, err := p.run.Transfer(ctx, band)
	if t == nil {
		return err
	}
	if p.States > 1 {
		p.note("The Bode plot is that of the last state.")
	}
	plots, found := &bodePlots{Hertz: appendDoubles(nil, t.Hertz()...), Inputs: t.Inputs, Outputs: t.Outputs}, false
	for output := range t.Outputs {
		for input := range t.Inputs {
			if t.Zero(input, output) {
				plots.Channels = append(plots.Channels, channel{Zero: true})
				continue
			}
			decibel, degrees := t.Channel(input, output)
			plots.Channels = append(plots.Channels, channel{Decibel: appendSingles(nil, decibel...), Degrees: appendSingles(nil, degrees...)})
			if !found || input < plots.FirstInput {
				plots.FirstInput, plots.FirstOutput, found = input, output, true
			}
		}
	}
	p.Bode = plots
	return nil
}
