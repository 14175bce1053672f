package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"spacar/output/view"
)

func init() {
	register(command{
		name:        "plot",
		operands:    "NAME",
		summary:     "Draw Bode plots, mode shapes and the load path, into the folder NAME_plots",
		minOperands: 1,
		maxOperands: 1,
		setup:       setupPlot,
	})
}

func setupPlot(flags *flagSet) action {
	v := newViewing(flags)
	v.offerBand(flags)
	format := flags.String("format", "both", "`svg|png|both`")
	var choice view.Figures
	listVar(flags, &choice.Modes, strconv.Atoi, "shapes", "draw the modes `N,...`, and not those of the drawing keywords or the lowest four")
	listVar(flags, &choice.Inputs, strconv.Atoi, "input", "draw Bode plots from the inputs `N,...` only")
	listVar(flags, &choice.Outputs, strconv.Atoi, "output", "draw Bode plots to the outputs `N,...` only")
	return v.action(func(ctx context.Context, results *view.View, base string) ([]string, error) {
		wanted := strings.ToLower(*format)
		choice.SVG, choice.PNG = wanted == "svg" || wanted == "both", wanted == "png" || wanted == "both"
		if !choice.SVG && !choice.PNG {
			return nil, fmt.Errorf("spacar: --format is svg, png or both, not %q", *format)
		}
		return results.WriteFigures(ctx, base+"_plots", choice)
	})
}
