package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"spacar/analysis"
	"spacar/internal/mesh"
	"spacar/linearize"
)

// The table is short; the files and --json hold all.
const (
	shownModes  = 10
	shownSteps  = 25
	shownStates = 6
)

// printReport prints the answer of a run that succeeded, or collapsed.
func printReport(out io.Writer, result *analysis.Result) {
	w := bufio.NewWriter(out)
	defer func() { _ = w.Flush() }() // a closed pipe is no fault of the run
	m := result.Model
	c := m.Counts()
	fmt.Fprintf(w, "%s, mode %d: %s, %s (%d dynamic), %s\n", baseName(m.Origin.File), result.Mode,
		plural(len(m.Elements), "element", "elements"), plural(c.NDOF(), "DOF", "DOFs"), c.NDDOF(), plural(result.States, "state", "states"))

	if d := result.Diagnosis; d != nil {
		fmt.Fprintf(w, "\n%s\n%s", sentence(d.Headline()), d.Explain(m))
	}
	printSteps(w, result)
	printSupports(w, result)
	for _, point := range result.CriticalPoints {
		fmt.Fprintf(w, "\nCritical point: %v at load fraction %.7g (state %d)", point.Kind, point.Load, point.State)
	}
	if len(result.CriticalPoints) > 0 {
		fmt.Fprintln(w)
	}
	printModes(w, result)
	printMotion(w, result)
	if p := result.Peak; p != nil && p.VonMises != 0 {
		place := fmt.Sprintf("%.0f%% of its length, y' = %.3g, z' = %.3g", 100*p.Along, p.Y, p.Z)
		if p.InSolid {
			place = fmt.Sprintf("x = %.4g, y = %.4g, z = %.4g", p.Along, p.Y, p.Z)
		}
		fmt.Fprintf(w, "\nPeak von Mises stress %.5g in state %d: element %d, at %s\n", p.VonMises, result.PeakState, p.Element, place)
		printPartPeaks(w, result.PartPeaks)
	}
	printPlasticity(w, result)
	printContacts(w, result.Contacts)
	if e := result.MeshError; e != nil && mesh.Describe(*e) != "" {
		fmt.Fprintf(w, "\nEstimated mesh error: %s\n", mesh.Describe(*e))
	}
	fmt.Fprintln(w)
	for _, note := range result.Notes {
		fmt.Fprintln(w, "Note:", note)
	}
	fmt.Fprintln(w, "Wrote", strings.Join(result.Files, ", "))
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }

// fixed prints four decimals, as the tutorial does, and more where those would say too little.
func fixed(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 0.1 || size >= 1e9) {
		return strconv.FormatFloat(v, 'g', 5, 64)
	}
	return strconv.FormatFloat(v, 'f', 4, 64)
}

func printList(w io.Writer, title string, n, shown int, line func(i int) string) {
	if n == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s\n", title)
	for i := range min(n, shown) {
		fmt.Fprintf(w, "%5d %s\n", i+1, line(i))
	}
	if n > shown {
		fmt.Fprintf(w, "      and %d more, in the files\n", n-shown)
	}
}

func printModes(w io.Writer, result *analysis.Result) {
	shown := shownModes
	if len(result.Frequencies) <= 2*shownModes {
		shown *= 2
	}
	printList(w, " mode      frequency", len(result.Frequencies), shown, func(i int) string {
		if f := result.Frequencies[i]; f < 0 && result.Unstable {
			return fmt.Sprintf("%14s    (grows as exp(%.5g t))", "unstable", -2*math.Pi*f)
		}
		return fmt.Sprintf("%14s Hz", fixed(result.Frequencies[i]))
	})
	printList(w, " mode  buckling factor", len(result.BucklingFactors), shownModes, func(i int) string {
		return fmt.Sprintf("%14s", fixed(result.BucklingFactors[i]))
	})
	if result.UnstableFrom > 0 {
		fmt.Fprintf(w, "\nThe model turns unstable already at the factor %.3g\n", result.UnstableFrom)
	}
	if len(result.ReversedFactors) > 0 {
		fmt.Fprintf(w, "\nThe reversed load buckles at the factor %s\n", fixed(result.ReversedFactors[0]))
	}
	printList(w, " pole     real (1/s)  imaginary (rad/s)   frequency    damping ratio", len(result.Eigenvalues), shownModes, func(i int) string {
		p, ratio := result.Eigenvalues[i], 0.0
		if p != 0 {
			ratio = -real(p) / cmplx.Abs(p)
		}
		return fmt.Sprintf("%14.6g %14.7g %14s Hz %12.4f", real(p), imag(p), fixed(imag(p)/(2*math.Pi)), ratio+0)
	})
	if result.Unstable {
		fmt.Fprintln(w, "\nThis state is unstable.")
	}
}

func printSteps(w io.Writer, result *analysis.Result) {
	if len(result.Steps) < 2 || result.Mode == 3 {
		return
	}
	title := "state  load fraction  iterations"
	if result.Peak != nil {
		title += "  peak stress"
	}
	yields := result.Plasticity != nil && result.Plasticity.FirstYield != nil
	if yields {
		title += "  plastic strain  dissipated"
	}
	printByStep(w, title, result, func(i int) string {
		step := result.Steps[i]
		line := fmt.Sprintf("%14.6g %11d", step.Load, step.Iterations)
		if step.Peak != nil {
			line += fmt.Sprintf(" %12.5g", step.Peak.VonMises)
		}
		if yields {
			line += fmt.Sprintf(" %15.4g %11.4g", step.PlasticStrain, step.Dissipated)
		}
		return line
	})
}

// printByStep is printList for the steps. Of a long run that yields or turns back, it shows the turns, the last, and an even choice of the others.
func printByStep(w io.Writer, title string, result *analysis.Result, line func(i int) string) {
	steps := result.Steps
	if result.Plasticity == nil && result.Model.Settings.LoadPath == nil || len(steps) <= shownSteps {
		printList(w, title, len(steps), shownSteps, line)
		return
	}
	fmt.Fprintf(w, "\n%s\n", title)
	stride, shown := 1+len(steps)/shownSteps, 0
	for i := range steps {
		last := i == len(steps)-1
		if i%stride == 0 || last || shown < 2*shownSteps && (steps[i].Load-steps[i-1].Load)*(steps[i+1].Load-steps[i].Load) < 0 {
			fmt.Fprintf(w, "%5d %s\n", i+1, line(i))
			shown++
		}
	}
	fmt.Fprintf(w, "      and %d between these, in the files\n", len(steps)-shown)
}

// printSupports prints the diagonal of each step's stiffness, and the last step's matrices whole.
func printSupports(w io.Writer, result *analysis.Result) {
	if len(result.Steps) == 0 {
		return
	}
	m, axes := result.Model, []string{"x", "y", "z", "rx", "ry", "rz"}
	if m.Planar() {
		axes = []string{"x", "y", "rz"}
	}
	for k, last := range result.Steps[len(result.Steps)-1].Supports {
		at := fmt.Sprintf("at nodes %d and %d", m.Nodes[m.Probes[k].Position].Number, m.Nodes[m.Probes[k].Orientation].Number)
		var header strings.Builder
		for _, axis := range axes {
			fmt.Fprintf(&header, "%13s", axis)
		}
		if len(result.Steps) > 1 {
			title := fmt.Sprintf("Directional stiffness (1 / compliance) %s\nstate %s", at, header.String())
			printByStep(w, title, result, func(i int) string {
				var line strings.Builder
				for j := range axes {
					fmt.Fprintf(&line, "%13.5g", 1/result.Steps[i].Supports[k].Compliance.At(j, j))
				}
				return line.String()
			})
		}
		printMatrix(w, fmt.Sprintf("Compliance %s, last state\n      %s", at, header.String()), axes, last.Compliance)
		printMatrix(w, fmt.Sprintf("Stiffness %s, last state\n      %s", at, header.String()), axes, last.Stiffness)
	}
}

func printMatrix(w io.Writer, title string, labels []string, a linearize.Matrix) {
	fmt.Fprintf(w, "\n%s\n", title)
	for i := range a.Rows {
		label := ""
		if labels != nil {
			label = labels[i]
		}
		fmt.Fprintf(w, "%5s ", label)
		for _, value := range a.Row(i) {
			fmt.Fprintf(w, "%13.5g", value+0)
		}
		fmt.Fprintln(w)
	}
}

func printMotion(w io.Writer, result *analysis.Result) {
	last := result.Last
	if 1 <= result.Mode && result.Mode <= 6 && last.Time != 0 {
		fmt.Fprintf(w, "\nThe last state is at t = %.6g\n", last.Time)
	}
	if a := result.Account; a != nil {
		plastic := ""
		if result.Plasticity != nil {
			plastic = fmt.Sprintf(" by dampers, plastic work %.6g", result.PlasticWork)
		}
		method := result.Model.Settings.Integrator.String()
		if result.Model.Contact != nil {
			method = "The integrator for contact"
		}
		fmt.Fprintf(w, "%v took %d steps. Energy %.6g, work %.6g, dissipated %.6g%s, imbalance %.2g\n",
			method, a.Steps, a.Energy-result.PlasticWork, a.Work, a.Dissipated, plastic, a.Imbalance())
	}
	ss := last.StateSpace
	if ss == nil {
		return
	}
	fmt.Fprintf(w, "\nState space: %s, %s, %s\n",
		plural(ss.A.Rows, "state", "states"), plural(ss.B.Cols, "input", "inputs"), plural(ss.C.Rows, "output", "outputs"))
	if result.Mode == 9 && max(ss.A.Rows, ss.B.Cols, ss.C.Rows/2) <= shownStates {
		for i, a := range []linearize.Matrix{ss.A, ss.B, ss.C, ss.D} {
			if len(a.Data) > 0 {
				printMatrix(w, "ABCD"[i:i+1]+" =", nil, a)
			}
		}
	}
}
