package output

import (
	"spacar/internal/contact"
	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/internal/ports"
	"spacar/linearize"
	"spacar/solver"
	"spacar/stress"
)

// Frame is all that a run stores of one state. What a mode does not produce is
// nil or empty. Vectors and rows are in the order of the model's x and e.
type Frame struct {
	*solver.State
	Balance *solver.Balance
	// Compliances holds each coordinate's displacement under a unit force on itself.
	Compliances []float64
	// DX and DE have a column for each DOF, and D2X and D2E one for each pair.
	DX, DE, D2X, D2E linearize.Matrix
	// Jacobian is stored as BIGD.
	Jacobian *solver.Jacobian
	Matrices *Matrices
	// StateSpace comes with NominalInputs and NominalOutputs, which mode 2 gives alone.
	StateSpace                    *linearize.StateSpace
	NominalInputs, NominalOutputs []float64
	// NominalStresses are those of the dynamic DOFs, in mode 3.
	NominalStresses []float64
	// Supports has an entry for each of the model's probes.
	Supports []linearize.Support
	Peak     *stress.Peak
	// ElementPeaks runs beside the model's elements, with NaN for one that has no stress.
	ElementPeaks []float64
	// Inelastic holds the stresses and plastic strains of the elements that have yielded, or have residual stress or heat.
	Inelastic inelastic.State
	// Contact is opaque.
	Contact contact.State
}

// StressState returns what the recovery of stresses needs of a frame.
func (f *Frame) StressState() stress.State {
	state := stress.State{X: f.X, E: f.E, Sigma: f.Sigma, Inelastic: f.Inelastic}
	if f.Moving() {
		state.V, state.A = f.V, f.A
	}
	return state
}

// Matrices are those of the linearized equations: over all DOFs in modes 4, 5,
// 6 and 9, which have B0 too, and over the dynamic ones otherwise.
type Matrices struct{ M0, C0, D0, K0, N0, G0, B0 linearize.Matrix }

// Findings are what a run knows only at its end. Shapes are ordered as the model's x.
type Findings struct {
	// Frequencies are those of the last state, in Hz, lowest first. A negative
	// one is a mode that diverges, at that rate over 2π.
	Frequencies    []float64
	VibrationModes [][]float64
	// BucklingFactors are the positive ones, lowest first. ReversedFactors are
	// the negative ones, for the opposite load.
	BucklingFactors, ReversedFactors []float64
	BucklingModes                    [][]float64
	// Eigenvalues are those of a steady motion, one of each conjugate pair.
	Eigenvalues    []complex128
	CriticalPoints []CriticalPoint
	// Plasticity is nil unless the model can yield, and the mode follows that.
	Plasticity *Plasticity
	// Contacts lists the obstacles, and then each TOUCH, STOP and FRICTION.
	Contacts []Contact
	// MeshError is nil unless the run was compared in full with another mesh.
	MeshError *mesh.Errors
	// Doubts are the run's warnings about its results, such as its verdict on stability. Whatever shows those repeats them.
	Doubts []string
	// Stopped says why the run ended early, if it did.
	Stopped string
	// Signals let the files name the parts of the state space.
	Signals *ports.Signals
}

// CriticalPoint is a stored state, counted from 1, at which the stiffness is singular.
type CriticalPoint struct {
	State int
	Load  float64
	Kind  solver.Critical
}
