package sweep

import (
	"errors"
	"math"
	"slices"
	"strings"

	"spacar/internal/inelastic"
	"spacar/output"
)

var (
	errCollapsed   = errors.New("the design collapses, so it has no results of the full load")
	errNotUnloaded = errors.New("no equilibrium was found without the loads, so there is no residual stress or permanent set")
)

// plasticResults read those of a model that can yield.
var plasticResults = map[string]func(*outcome, *output.Plasticity) (float64, error){
	"first_yield":       (*outcome).firstYield,
	"plastic_strain":    func(_ *outcome, p *output.Plasticity) (float64, error) { return p.Strain, nil },
	"dissipated_energy": func(_ *outcome, p *output.Plasticity) (float64, error) { return p.Dissipated, nil },
	"residual_stress": ofUnloaded(func(u *output.Unloaded) float64 {
		if u.Stress == nil {
			return math.NaN()
		}
		return u.Stress.VonMises
	}),
	"permanent_set":      ofUnloaded(func(u *output.Unloaded) float64 { return u.Displacement }),
	"permanent_rotation": ofUnloaded(func(u *output.Unloaded) float64 { return u.Rotation }),
	"collapse_load":      ofCollapse(func(o *outcome, c *output.Collapse) (float64, error) { return o.fraction(c.Loading, "collapses"), nil }),
	"collapse_force": ofCollapse(func(_ *outcome, c *output.Collapse) (float64, error) {
		if math.IsNaN(c.Force) {
			return 0, errors.New("collapse_force needs a load on one node alone")
		}
		return c.Force, nil
	}),
}

func isOfCollapse(c column) bool { return strings.HasPrefix(c.name, "collapse_") }

func (u menu) plasticColumn(name string) ([]column, error) {
	c := column{name: name, read: func(o *outcome) (float64, error) {
		if o.Plasticity == nil {
			return 0, errors.New("nothing in this design can yield")
		}
		return plasticResults[name](o, o.Plasticity)
	}}
	switch c.atCollapse = isOfCollapse(c) || name == "first_yield"; {
	case !inelastic.Any(u.m):
		return nil, lacking("needs a fibre beam or a truss whose material has a YIELD")
	case u.mode == 5 || u.mode == 6:
		return nil, lacking("is not found in modes 5 and 6, whose vibration is elastic")
	case u.mode < 7 && isOfCollapse(c):
		return nil, staticOnly
	}
	return []column{c}, nil
}

func ofUnloaded(read func(*output.Unloaded) float64) func(*outcome, *output.Plasticity) (float64, error) {
	return func(_ *outcome, p *output.Plasticity) (float64, error) {
		if p.Unloaded == nil {
			return 0, errNotUnloaded
		}
		return read(p.Unloaded), nil
	}
}

func ofCollapse(read func(*outcome, *output.Collapse) (float64, error)) func(*outcome, *output.Plasticity) (float64, error) {
	return func(o *outcome, p *output.Plasticity) (float64, error) {
		if p.Collapse == nil {
			o.remark("it does not collapse under the loads given, which is all that Inf says; raise them to find where it does")
			return math.Inf(1), nil
		}
		return read(o, p.Collapse)
	}
}

func (o *outcome) firstYield(p *output.Plasticity) (float64, error) {
	switch {
	case p.FirstYield == nil:
		o.remark("it does not yield in this run, which is all that Inf says")
		return math.Inf(1), nil
	case o.Mode < 7:
		return p.FirstYield.Time, nil
	}
	return o.fraction(p.FirstYield.Loading, "yields"), nil
}

// fraction returns that of the added load, so that a column has one meaning. Only a model without any counts its initial load.
func (o *outcome) fraction(l output.Loading, does string) float64 {
	switch {
	case l.Initial >= 1:
		return l.Added
	case o.Model.Settings.InitialOnly || !inelastic.HasAddedForce(o.Model) && !inelastic.HasAddedHeat(o.Model):
		return l.Initial
	}
	o.remark("it " + does + " under the initial load already")
	return 0
}

func (o *outcome) collapsed() bool {
	return o.Result != nil && o.Plasticity != nil && o.Plasticity.Collapse != nil
}

func (o *outcome) remark(text string) {
	if !slices.Contains(o.remarks, text) {
		o.remarks = append(o.remarks, text)
	}
}
