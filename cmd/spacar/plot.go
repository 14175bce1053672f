package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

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

func setupPlot(flags *pflag.FlagSet) action {
	v := newViewing(flags)
	v.offerBand(flags)
	format := flags.String("format", "both", "`svg|png|both`")
	var choice view.Figures
	flags.IntSliceVar(&choice.Modes, "shapes", nil, "draw the modes `N,...`, and not those of the drawing keywords or the lowest four")
	flags.IntSliceVar(&choice.Inputs, "input", nil, "draw Bode plots from the inputs `N,...` only")
	flags.IntSliceVar(&choice.Outputs, "output", nil, "draw Bode plots to the outputs `N,...` only")
	return v.action(func(ctx context.Context, results *view.View, base string) ([]string, error) {
		wanted := strings.ToLower(*format)
		choice.SVG, choice.PNG = wanted == "svg" || wanted == "both", wanted == "png" || wanted == "both"
		if !choice.SVG && !choice.PNG {
			return nil, fmt.Errorf("spacar: --format is svg, png or both, not %q", *format)
		}
		return results.WriteFigures(ctx, base+"_plots", choice)
	})
}
