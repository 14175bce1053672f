package main

import (
	"context"
	"errors"

	"spacar/output/view"
)

func init() {
	register(command{
		name:        "vtk",
		operands:    "NAME",
		summary:     "Write the states and modes for ParaView, into the folder NAME_vtk",
		minOperands: 1,
		maxOperands: 1,
		setup: func(flags *flagSet) action {
			v := newViewing(flags)
			v.offerStress(flags)
			states := flags.Int("states", 500, "thin a longer run out to about `N` states")
			return v.action(func(ctx context.Context, results *view.View, base string) ([]string, error) {
				if *states < 2 {
					return nil, errors.New("spacar: --states needs a number from 2 up")
				}
				return results.WriteVTK(ctx, base+"_vtk", *states)
			})
		},
	})
}
