// Package analysis is the front door of the library: Run takes a model through
// one of SPACAR's modes, and can write the original's result files.
//
// Start at Run. prepare.go applies the options, and run.go stores each state. Each mode has a
// file: forward.go (1, 4), inverse.go (2), along.go (3), superpose.go (5, 6) and static.go (7 to 10). The engine
// finds states and says little; what a user should doubt is judged and worded here, as in stability.go.
package analysis

import (
	"cmp"
	"context"
	"fmt"

	"spacar/internal/mesh"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
	"spacar/stress"
)

// Options adjust a run. The zero value computes in memory and writes nothing.
type Options struct {
	// Name, if not empty, has the result files written as Dir/Name.sbd and so on.
	Dir, Name string
	// Modes asks for the lowest modes only, and in mode 9 for a state space in
	// them. Zero gives all modes of a small model, and the lowest 20 of a large one.
	Modes    int
	Matrices MatrixPolicy
	// ModalDamping is a damping ratio that mode 9 adds to every mode.
	ModalDamping float64
	// AutoDOF lets the program choose the dynamic DOFs.
	AutoDOF bool
	// Probes are added to the model's own.
	Probes []model.ProbeDef
	// RefinedStress adds the Wagner and anticlastic terms to the peak stress.
	RefinedStress bool
	// Converge, if positive, has the flexible beams divided until the answers change by less than this, relative.
	Converge float64
	// Watch, if not nil, returns further numbers of a run that must converge. It is given a result for each mesh.
	Watch func(*Result) []float64
	// NoMeshCheck leaves out the test of whether the mesh is too coarse.
	NoMeshCheck bool
	// Earlier is the sbd file along which mode 3 linearizes. By default NAME_3
	// reads NAME.sbd, from Dir or from beside the input.
	Earlier string
	// Callbacks supply motions and loads. A model with USERINP or USERSIG needs them.
	Callbacks solver.Callbacks
	// Observe is given each stored state, which is valid during the call only.
	// An error ends the run.
	Observe func(*output.Frame) error
	// Progress is told the fraction of the run that is done.
	Progress func(fraction float64)
}

// MatrixPolicy says when the dense results are formed: M0 to G0, DX, DE, XCL and BIGD.
type MatrixPolicy int

// The policies.
const (
	// MatricesAuto forms them for result files, up to AutoMatrixDOFs.
	MatricesAuto MatrixPolicy = iota
	MatricesAlways
	MatricesNever
)

// Result is what a run found.
type Result struct {
	Mode int
	// Model is the one that ran, with the DOFs and probes that the options gave it.
	Model *model.Model
	// Files are the paths written.
	Files []string
	// Warnings say why the results may be wrong or not what was meant. Notes
	// say what the program chose or left out.
	Warnings, Notes []string
	// States counts the stored states, and Last is the last of them.
	States int
	Last   *output.Frame
	output.Findings
	// Unstable says that the last equilibrium or steady motion is unstable.
	Unstable bool
	// UnstableFrom, unless zero, is a multiple of the loads at which the model diverges or
	// flutters, although no buckling factor is that low.
	UnstableFrom float64
	// Momentary says that a motion which should be steady is not, so its stability is unknown.
	Momentary bool
	// Steps sums up each state of a static run, or of mode 3 along one.
	Steps []Step
	// Peak is the highest stress of all states, if beams have sections; it
	// occurs in state PeakState, counted from 1.
	Peak      *stress.Peak
	PeakState int
	// PartPeaks are the highest stresses in each material and ply of the profiles.
	PartPeaks []stress.PartPeak
	// Diagnosis is the answer of mode 0.
	Diagnosis *solver.Diagnosis
	// Account is that of a forward dynamic run.
	Account *solver.Account
	// PlasticWork is the part of the account's Energy that yielding has taken since the start.
	PlasticWork float64
}

// MeshError holds the estimated relative errors that a run's mesh causes.
type MeshError = mesh.Errors

// Step sums up a static state.
type Step struct {
	// Load is the fraction of the added load.
	Load float64
	// Iterations counts Newton's iterations since the state before.
	Iterations int
	Supports   []linearize.Support
	Peak       *stress.Peak
	// PlasticStrain is the largest equivalent one, and Dissipated the plastic work so far.
	PlasticStrain, Dissipated float64
}

// Failure is the error of an analysis that went wrong after its input was
// accepted. Wrong input gives model.Problems instead.
type Failure struct {
	// Where says how far the run came, such as "at t = 0.25".
	Where string
	Err   error
}

func (f *Failure) Error() string {
	if f.Where == "" {
		return f.Err.Error()
	}
	return fmt.Sprintf("stopped %s: %v", f.Where, f.Err)
}

func (f *Failure) Unwrap() error { return f.Err }

// Run analyses a model in a mode from 0 to 10; a negative mode is the same.
//
// After a Failure the result holds the states that were stored before it, and
// no answers. Those states are written too, though never over earlier results.
// Cancelling ctx is such a failure. A collapse is one too, but it is an answer:
// the result has its Plasticity, and the files replace earlier ones.
func Run(ctx context.Context, m *model.Model, mode int, options Options) (*Result, error) {
	mode = max(mode, -mode)
	if mode < 0 || mode > highestMode {
		return nil, fmt.Errorf("there is no mode %d: the modes are 0 to 10", mode)
	}
	r := newRun(ctx, m, mode, options)
	if err := r.chooseMesh(); err != nil {
		return nil, err
	}
	if err := r.prepare(); err != nil {
		return nil, err
	}
	if err := r.open(); err != nil {
		return nil, &Failure{Err: err}
	}
	err := r.analyse()
	if err == nil || r.collapsed() {
		err = cmp.Or(r.checkMesh(), err)
	}
	return r.close(err)
}

const highestMode = 10

func (r *run) analyse() error {
	r.warnMisfitOnTheWay()
	err := [highestMode + 1]func() error{
		r.constraints, r.forward, r.inverse, r.along, r.forward, r.superpose, r.superpose, r.static, r.static, r.static, r.static,
	}[r.mode]()
	if err == nil || r.collapsed() {
		err = cmp.Or(r.concludeYielding(), err)
	}
	return err
}
