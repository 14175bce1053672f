package derived

import (
	"context"
	"fmt"
	"math"
	"slices"

	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/internal/solid"
	"spacar/model"
	"spacar/output"
	"spacar/output/view/internal/results"
	"spacar/stress"
)

// stressColumns are von Mises, the normal stress, both shear stresses, and the stress of each section force.
const stressColumns = 10

// These follow the shapes of model.Section in the record SECT.
const profileShape, solidShape = 3, 4

// WriteStresses writes the peak of some elements and the stress at some places, in some states, counted from 1.
// A place is an element, the fraction of its length, y′ and z′. The defaults are the last state and every element with a stress.
func WriteStresses(ctx context.Context, run *results.Run, theory stress.Options, path string, states, elements []int, places [][4]float64) error {
	s, err := newSampler(run, theory)
	if err != nil {
		return err
	}
	if states, err = fromZero(run, states); err != nil {
		return err
	}
	if elements == nil {
		for i := range run.Model.Whole().Elements {
			if s.source(i) >= 0 {
				elements = append(elements, run.Model.Elements[i].Number)
			}
		}
	}
	listed, owners := make([]int, len(elements)), make([]int, len(places))
	numbers, sections := make([]int32, len(elements)), []float64{}
	for k, number := range elements {
		if listed[k], err = s.find(float64(number)); err != nil {
			return err
		}
		numbers[k], sections = int32(number), append(sections, sectionRow(run.Model, listed[k])...)
	}
	places = slices.Clone(places)
	for k, place := range places {
		if owners[k], err = s.find(place[0]); err != nil {
			return err
		}
		if _, isSolid := run.Model.Elements[owners[k]].Element.(solid.Superelement); isSolid {
			return fmt.Errorf("element %g is a solid, which has no places along it\n'spacar vtk' gives the stress on its whole surface", place[0])
		}
		owners[k], places[k][1] = mesh.Locate(run.Model, owners[k], place[1])
	}

	constants := []output.Record{
		output.Text("STRE", "STRESS version 1.0"), output.Ints("ELEM", len(numbers), 1, numbers), output.Reals("SECT", len(numbers), 8, sections),
	}
	peaks, values := make([]float64, len(listed)), make([]float64, stressColumns*len(places))
	return write(ctx, path, constants, states, func(state int) ([]output.Record, error) {
		if err := s.solve(state); err != nil {
			return nil, err
		}
		for k, index := range listed {
			peaks[k] = s.peaks[s.source(index)][index]
		}
		for k, index := range owners {
			if s.inelastic.At(index) != nil {
				run.Warn("the stress at a place is NaN in an element that has yielded, or has residual stress or heat: only its peak is known")
			}
			sample(s.fields[s.source(index)], index, places[k], values[k*stressColumns:])
		}
		records := []output.Record{output.Reals("STAT", 1, 1, []float64{float64(state + 1)}), output.Reals("PEAK", len(peaks), 1, peaks)}
		if len(places) > 0 {
			records = append(records, output.Reals("STRS", len(places), stressColumns, values))
		}
		return records, nil
	})
}

func fromZero(run *results.Run, numbers []int) (states []int, err error) {
	if numbers == nil {
		return []int{run.States - 1}, nil
	}
	for _, number := range numbers {
		if number < 1 || number > run.States {
			return nil, fmt.Errorf("there is no state %d: the run has %d", number, run.States)
		}
		states = append(states, number-1)
	}
	return states, nil
}

// sampler holds the run's own recovery, and a second one that gives the rigid
// beams a stress too. As those may join a leaf there, the first goes before it.
type sampler struct {
	run        *results.Run
	recoveries []*stress.Recovery
	fields     []stress.Field
	peaks      [][]float64
	// counted runs beside peaks.
	counted [][]bool
	// inelastic is that of the state last solved.
	inelastic inelastic.State
}

func newSampler(run *results.Run, theory stress.Options) (*sampler, error) {
	s := &sampler{run: run}
	rest := stress.State{X: run.Model.X0, E: make([]float64, len(run.Model.EClass)), Sigma: make([]float64, len(run.Model.EClass))}
	for _, theory.Rigid = range []bool{false, true} {
		recovery := run.Recovery(theory)
		if recovery == nil {
			continue
		}
		peaks := make([]float64, len(run.Model.Elements))
		recovery.PeakByElement(rest, peaks)
		counted := make([]bool, len(peaks))
		for i, peak := range peaks {
			counted[i] = !math.IsNaN(peak)
		}
		s.recoveries, s.peaks, s.counted = append(s.recoveries, recovery), append(s.peaks, peaks), append(s.counted, counted)
	}
	if s.recoveries == nil {
		return nil, fmt.Errorf("%s has no solved state, or no element with a section\nRun the model, with SECTION, PROFILE or CROSSDIM", run.Name)
	}
	run.WarnOfDoubts(s.recoveries[0])
	return s, nil
}

// source returns the first recovery that gives an element a stress, or −1.
func (s *sampler) source(index int) int {
	return slices.IndexFunc(s.counted, func(counted []bool) bool { return counted[index] })
}

// find returns the index of an element that has a stress.
func (s *sampler) find(number float64) (int, error) {
	index, ok := s.run.Model.ElementIndex(int(number))
	switch {
	case !ok || number != math.Trunc(number):
		return 0, fmt.Errorf("the model has no element %g", number)
	case s.source(index) < 0:
		return 0, fmt.Errorf("element %g has no stress: it is no beam or truss with a section", number)
	}
	return index, nil
}

func (s *sampler) solve(number int) error {
	state, err := s.run.State(number)
	if err != nil {
		return err
	}
	s.fields, s.inelastic = s.fields[:0], state.Inelastic
	for i, recovery := range s.recoveries {
		recovery.PeakByElement(state, s.peaks[i])
		mesh.GatherPeaks(s.run.Model, s.peaks[i])
		s.fields = append(s.fields, recovery.Field(state))
	}
	return nil
}

func sample(field stress.Field, index int, place [4]float64, into []float64) {
	along, y, z := place[1], place[2], place[3]
	of := func(f stress.SectionForces) (normal, shearY, shearZ float64) {
		return field.Components(index, along, y, z, f)
	}
	f := field.Forces(index, along)
	into[0] = field.VonMises(index, along, y, z)
	into[1], into[2], into[3] = of(f)
	into[4], _, _ = of(stress.SectionForces{Normal: f.Normal})
	_, into[5], _ = of(stress.SectionForces{ShearY: f.ShearY})
	_, _, into[6] = of(stress.SectionForces{ShearZ: f.ShearZ})
	_, twistY, twistZ := of(stress.SectionForces{SaintVenant: f.SaintVenant})
	into[7] = math.Hypot(twistY, twistZ)
	into[8], _, _ = of(stress.SectionForces{MomentY: f.MomentY})
	into[9], _, _ = of(stress.SectionForces{MomentZ: f.MomentZ})
}

// sectionRow gives the length, the shape, and the sizes along y′ and z′ and of the wall, at p and then at q.
// For a profile it gives the lowest y′ and z′ and its number, and then the highest and its number.
func sectionRow(m *model.Model, index int) []float64 {
	if whole := m.Whole(); index < len(whole.Elements) {
		m = whole
	}
	number, d := m.Elements[index].Number, m.Elements[index].Describe()
	if s := d.Spec.Section; s != nil {
		low, high := s.Bounds()
		return []float64{d.Length, profileShape, low.Y, low.Z, float64(s.Number), high.Y, high.Z, float64(s.Number)}
	}
	if _, isSolid := m.Elements[index].Element.(solid.Superelement); isSolid {
		return []float64{d.Length, solidShape, 7: 0}
	}
	p := m.Drawing.SectionOf(number)
	q := p
	if end := m.Drawing.Elements[number].EndSection; end != nil {
		q = end
	}
	return []float64{d.Length, float64(p.Shape), p.Y, p.Z, p.Wall, q.Y, q.Z, q.Wall}
}
