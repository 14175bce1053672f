package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"spacar/sizing"
)

func init() {
	register(command{
		name:        "size",
		operands:    "FLEXURE",
		summary:     "Size a sheet, parallelogram or cross-hinge from closed-form models",
		minOperands: 1,
		maxOperands: 1,
		setup:       setupSize,
	})
}

// The flags and the output name the six directions thus.
var (
	directionNames = [6]string{"x", "y", "z", "rx", "ry", "rz"}
	motionFlags    = [6]string{sizing.Y: "uy", sizing.RX: "rx", sizing.RZ: "rz"}
	loadFlags      = [6]string{"fx", "fy", "fz", "mx", "my", "mz"}
)

// sizeRequest is what the flags of "spacar size" say.
type sizeRequest struct {
	leaf         sizing.Leaf
	distance     float64
	motion, load sizing.Vector
}

func setupSize(flags *flagSet) action {
	var q sizeRequest
	flags.Float64Var(&q.leaf.Length, "length", 0, "length of a leaf; any consistent units will do")
	flags.Float64Var(&q.leaf.Width, "width", 0, "width of a leaf, along z")
	flags.Float64Var(&q.leaf.Thickness, "thickness", 0, "thickness of a leaf")
	flags.Float64Var(&q.leaf.Modulus, "modulus", 0, "Young's modulus")
	flags.Float64Var(&q.leaf.Poisson, "poisson", 0.3, "Poisson's ratio")
	flags.Float64Var(&q.distance, "distance", 0, "distance between the leaves (parallelogram)")
	flags.Float64Var(&q.motion[sizing.Y], "uy", 0, "deflection (sheet, parallelogram)")
	flags.Float64Var(&q.motion[sizing.RX], "rx", 0, "twist in radians (sheet)")
	flags.Float64Var(&q.motion[sizing.RZ], "rz", 0, "rotation in radians (sheet, cross-hinge)")
	for i, name := range loadFlags {
		flags.Float64Var(&q.load[i], name, 0, [...]string{"force along ", "moment about "}[i/3]+directionNames[i%3]+", where that is a support direction")
	}
	asJSON := flags.Bool("json", false, "print one JSON object in place of the table")

	return func(_ context.Context, c console, operands []string) error {
		result, err := q.solve(operands[0], flags)
		if err != nil {
			return fmt.Errorf("spacar size: %w", err)
		}
		for _, warning := range result.Warnings {
			fmt.Fprintln(c.err, "spacar size: warning:", warning)
		}
		if *asJSON {
			return printSizeJSON(c.out, operands[0], result)
		}
		return printSize(c.out, result)
	}
}

func (q *sizeRequest) solve(flexure string, flags *flagSet) (*sizing.Result, error) {
	needed := []string{"length", "width", "thickness", "modulus"}
	var driven []int
	var solve func(sizing.Leaf, sizing.Vector) (*sizing.Result, error)
	switch flexure {
	case "sheet":
		driven, solve = []int{sizing.Y, sizing.RX, sizing.RZ}, sizing.Sheet
	case "cross-hinge":
		driven, solve = []int{sizing.RZ}, sizing.CrossHinge
	case "parallelogram":
		driven, needed = []int{sizing.Y}, append(needed, "distance")
		solve = func(l sizing.Leaf, v sizing.Vector) (*sizing.Result, error) {
			return sizing.Parallelogram(l, q.distance, v)
		}
	default:
		return nil, fmt.Errorf("%q is no flexure; choose sheet, parallelogram or cross-hinge", flexure)
	}
	if flags.Changed("distance") && !slices.Contains(needed, "distance") {
		return nil, errors.New("only a parallelogram has a --distance")
	}
	if missing := slices.DeleteFunc(needed, flags.Changed); len(missing) > 0 {
		return nil, fmt.Errorf("a %s needs --%s", flexure, strings.Join(missing, ", --"))
	}

	given := q.load
	for i, name := range directionNames {
		switch isDriven := slices.Contains(driven, i); {
		case isDriven && flags.Changed(loadFlags[i]):
			return nil, fmt.Errorf("a %s is driven in %s; give the motion --%s, from which --%s follows", flexure, name, motionFlags[i], loadFlags[i])
		case isDriven:
			given[i] = q.motion[i]
		case flags.Changed(motionFlags[i]):
			return nil, fmt.Errorf("a %s is stiff in %s; give the load --%s, from which --%s follows", flexure, name, loadFlags[i], motionFlags[i])
		}
	}
	return solve(q.leaf, given)
}

// directStiffness returns the drive stiffness, or the inverse of the support compliance.
func directStiffness(r *sizing.Result, i int) float64 {
	if r.Driven[i] {
		return r.Stiffness[i][i]
	}
	return 1 / r.Compliance[i][i]
}

func printSize(out io.Writer, r *sizing.Result) error {
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "direction\trole\tmotion\tload\tstiffness")
	for i, name := range directionNames {
		role := "support"
		if r.Driven[i] {
			role = "driven"
		}
		// Adding zero prints a negative zero as 0.
		fmt.Fprintf(table, "%s\t%s\t%.5g\t%.5g\t%.5g\n", name, role, r.Motion[i]+0, r.Load[i]+0, directStiffness(r, i))
	}
	fmt.Fprintf(table, "\nBending stress of the driven motion: %.5g\n", r.BendingStress)
	return table.Flush()
}

func printSizeJSON(out io.Writer, flexure string, r *sizing.Result) error {
	var direct sizing.Vector
	for i := range direct {
		direct[i] = directStiffness(r, i)
	}
	return json.NewEncoder(out).Encode(struct {
		Flexure       string           `json:"flexure"`
		Directions    [6]string        `json:"directions"`
		Driven        [6]bool          `json:"driven"`
		Motion        sizing.Vector    `json:"motion"`
		Load          sizing.Vector    `json:"load"`
		Direct        sizing.Vector    `json:"stiffness"`
		Stiffness     [6]sizing.Vector `json:"drive_stiffness"`
		Compliance    [6]sizing.Vector `json:"support_compliance"`
		BendingStress float64          `json:"bending_stress"`
		Warnings      []string         `json:"warnings"`
	}{flexure, directionNames, r.Driven, r.Motion, r.Load, direct, r.Stiffness, r.Compliance, r.BendingStress, append([]string{}, r.Warnings...)})
}
