package main

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"spacar/analysis"
	"spacar/linearize"
	"spacar/stress"
)

// runJSON is what --json prints. Its keys are a promise.
type runJSON struct {
	Mode     int      `json:"mode"`
	NDOF     int      `json:"ndof"`
	NDDOF    int      `json:"nddof"`
	States   int      `json:"states"`
	Files    []string `json:"files"`
	Warnings []string `json:"warnings"`
	Notes    []string `json:"notes"`
	Error    string   `json:"error,omitzero"`

	Stable          *bool          `json:"stable,omitzero"`
	Frequencies     []float64      `json:"frequencies_hz,omitzero"`
	BucklingFactors []float64      `json:"buckling_factors,omitzero"`
	ReversedFactors []float64      `json:"reversed_buckling_factors,omitzero"`
	UnstableFrom    float64        `json:"unstable_from,omitzero"`
	Eigenvalues     [][2]float64   `json:"eigenvalues,omitzero"`
	CriticalPoints  []criticalJSON `json:"critical_points,omitzero"`
	Steps           []stepJSON     `json:"steps,omitzero"`
	Peak            *peakJSON      `json:"peak_stress,omitzero"`
	MeshError       *meshErrorJSON `json:"mesh_error,omitzero"`
	PartPeaks       []partPeakJSON `json:"peak_stress_by_part,omitzero"`
	Integration     *accountJSON   `json:"integration,omitzero"`
	Contacts        []contactJSON  `json:"contacts,omitzero"`
	Diagnosis       *diagnosisJSON `json:"diagnosis,omitzero"`
	plasticityJSON
}

type criticalJSON struct {
	State int     `json:"state"`
	Load  float64 `json:"load"`
	Kind  string  `json:"kind"`
}

type stepJSON struct {
	Load          float64       `json:"load"`
	Iterations    int           `json:"iterations"`
	Supports      []supportJSON `json:"supports,omitzero"`
	Peak          *peakJSON     `json:"peak_stress,omitzero"`
	PlasticStrain *number       `json:"plastic_strain,omitzero"`
	Dissipated    *number       `json:"dissipated_energy,omitzero"`
}

type supportJSON struct {
	Nodes      [2]int     `json:"nodes"`
	Compliance [][]number `json:"compliance"`
	Stiffness  [][]number `json:"stiffness"`
}

type peakJSON struct {
	VonMises number  `json:"von_mises"`
	State    int     `json:"state"`
	Element  int     `json:"element"`
	Along    float64 `json:"along"`
	Y        float64 `json:"y"`
	Z        float64 `json:"z"`
	Material int     `json:"material,omitzero"`
	Ply      int     `json:"ply,omitzero"`
	InSolid  bool    `json:"in_solid,omitzero"`
}

type meshErrorJSON struct {
	Frequency    *number `json:"frequency,omitzero"`
	Buckling     *number `json:"buckling,omitzero"`
	Stiffness    *number `json:"stiffness,omitzero"`
	Displacement *number `json:"displacement,omitzero"`
	Stress       *number `json:"stress,omitzero"`
}

func newMeshErrorJSON(e *analysis.MeshError) *meshErrorJSON {
	if e == nil {
		return nil
	}
	known := func(value float64) *number {
		if math.IsNaN(value) {
			return nil
		}
		return new(number(value))
	}
	return &meshErrorJSON{known(e.Frequency), known(e.Buckling), known(e.Stiffness), known(e.Displacement), known(e.Stress)}
}

type accountJSON struct {
	Steps       int    `json:"steps"`
	Rejected    int    `json:"rejected"`
	Start       number `json:"energy_start"`
	End         number `json:"energy_end"`
	Work        number `json:"work"`
	Dissipated  number `json:"dissipated"`
	PlasticWork number `json:"plastic_work,omitzero"`
}

// number is null where it is not finite, which JSON cannot say.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n - n)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', -1, 64), nil
}

func rows(a linearize.Matrix) [][]number {
	out := make([][]number, a.Rows)
	for i := range out {
		for _, value := range a.Row(i) {
			out[i] = append(out[i], number(value))
		}
	}
	return out
}

func newPeakJSON(p *stress.Peak, state int) *peakJSON {
	if p == nil {
		return nil
	}
	return &peakJSON{number(p.VonMises), state, p.Element, p.Along, p.Y, p.Z, p.Material, p.Ply, p.InSolid}
}

func orEmpty(texts []string) []string { return append([]string{}, texts...) }

func printJSON(w io.Writer, result *analysis.Result, failed error) error {
	m := result.Model
	counts := m.Counts()
	out := runJSON{
		Mode: result.Mode, NDOF: counts.NDOF(), NDDOF: counts.NDDOF(), States: result.States,
		Files: orEmpty(result.Files), Warnings: orEmpty(result.Warnings), Notes: orEmpty(result.Notes),
	}
	for _, c := range result.CriticalPoints {
		out.CriticalPoints = append(out.CriticalPoints, criticalJSON{c.State, c.Load, c.Kind.String()})
	}
	if failed != nil {
		if out.Error = failed.Error(); !hasCollapsed(result) {
			return encode(w, out)
		}
	}
	out.plasticityJSON = newPlasticityJSON(result)

	out.Frequencies, out.BucklingFactors, out.ReversedFactors = result.Frequencies, result.BucklingFactors, result.ReversedFactors
	out.UnstableFrom, out.MeshError = result.UnstableFrom, newMeshErrorJSON(result.MeshError)
	out.Peak = newPeakJSON(result.Peak, result.PeakState)
	out.PartPeaks, out.Contacts = newPartPeaksJSON(result.PartPeaks), newContactsJSON(result)
	if stable := !result.Unstable; result.Mode >= 7 && !result.Momentary && failed == nil {
		out.Stable = &stable
	}
	for _, p := range result.Eigenvalues {
		out.Eigenvalues = append(out.Eigenvalues, [2]float64{real(p), imag(p)})
	}
	for i, step := range result.Steps {
		s := stepJSON{Load: step.Load, Iterations: step.Iterations, Peak: newPeakJSON(step.Peak, i+1)}
		if result.Plasticity != nil {
			s.PlasticStrain, s.Dissipated = new(number(step.PlasticStrain)), new(number(step.Dissipated))
		}
		for k, support := range step.Supports {
			nodes := [2]int{m.Nodes[m.Probes[k].Position].Number, m.Nodes[m.Probes[k].Orientation].Number}
			s.Supports = append(s.Supports, supportJSON{nodes, rows(support.Compliance), rows(support.Stiffness)})
		}
		out.Steps = append(out.Steps, s)
	}
	if a := result.Account; a != nil {
		out.Integration = &accountJSON{a.Steps, a.Rejected, number(a.Start), number(a.Energy - result.PlasticWork), number(a.Work), number(a.Dissipated), number(result.PlasticWork)}
	}
	if result.Diagnosis != nil {
		out.Diagnosis = newDiagnosisJSON(m, *result.Diagnosis)
	}
	return encode(w, out)
}

func encode[T runJSON | *diagnosisJSON | sectionJSON](w io.Writer, object T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}
