package plastic

import (
	"slices"

	"spacar/internal/history"
)

// Commit implements history.Tracker.
func (t *tracker) Commit(w *history.Scratch) *history.Record {
	m := t.m
	if t.still || !t.solved || t.from == nil && !m.traits.Stressed && !t.status.Flows && t.staysVirgin() {
		return t.from
	}
	n := t.newton(w)
	n.evaluate(t.e, t.y)
	record := &history.Record{
		E: slices.Clone(t.e), Own: []float64{t.heat[0], t.heat[1], t.heat[2], t.preload}, Blocks: make([][]float64, len(m.stations)),
		Spots: make([]history.Spot, len(m.stations)), Set: slices.Clone(n.v[m.Deformations:][:m.Deformations]), Work: n.energy(),
	}
	var found Findings
	for i := range m.stations {
		s := &m.stations[i]
		record.Blocks[i] = s.Commit(t.at(i), &found)
		dissipated := s.root * s.root * found.Dissipated
		record.Spots[i] = history.Spot{Along: s.along, Dissipated: dissipated, Strain: found.Strain, VonMises: found.Peak.VonMises, Hinge: s.hinge, Broken: found.Broken}
		record.Work, record.Dissipated = record.Work+s.root*s.root*found.Locked+dissipated, record.Dissipated+dissipated
		record.Strain = max(record.Strain, found.Strain)
		if found.HasFibres && (record.Peak == nil || found.Peak.VonMises > record.Peak.VonMises*(1+grazing)) {
			found.Peak.Along = s.along
			record.Peak = new(found.Peak)
		}
	}
	return record
}

// staysVirgin reports whether no gauge has yielded either.
func (t *tracker) staysVirgin() bool {
	for i := range t.m.stations {
		if t.m.stations[i].Exceeds(t.at(i)) {
			return false
		}
	}
	return true
}
