package sweep

import (
	"errors"
	"math"
	"regexp"
	"slices"

	"spacar/internal/contact"
	"spacar/output"
)

var contactResult = regexp.MustCompile(`^((?:obstacle|touch|stop|friction)[0-9]+)_(gap|least_gap|force|peak_force|friction|fx|fy|fz)$`)

func (u menu) contactColumn(name string) ([]column, error) {
	parts := contactResult.FindStringSubmatch(name)
	if u.m.Contact == nil || !slices.ContainsFunc(u.m.Contact.Groups, func(g contact.Group) bool { return g.Name == parts[1] }) {
		return nil, lacking("needs a contact that the model does not have: obstacles have their own numbers, and TOUCH, STOP and FRICTION count from 1")
	}
	return []column{{name: name, read: func(o *outcome) (float64, error) {
		i := slices.IndexFunc(o.Contacts, func(c output.Contact) bool { return c.Name == parts[1] })
		if i < 0 {
			return 0, errors.New("this design has no " + parts[1])
		}
		c := o.Contacts[i]
		value := map[string]float64{
			"gap": c.Gap, "least_gap": c.LeastGap, "force": c.Normal, "peak_force": c.PeakNormal, "friction": c.Friction, "fx": c.Force.X, "fy": c.Force.Y, "fz": c.Force.Z,
		}[parts[2]]
		if math.IsNaN(value) {
			return 0, errors.New(parts[1] + " has no gap, as no surfaces face each other")
		}
		return value, nil
	}}}, nil
}
