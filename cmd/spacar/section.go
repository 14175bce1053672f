package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"spacar/internal/profile"
	"spacar/keywords"
	"spacar/model"
	"spacar/output/view"
)

func init() {
	register(command{
		name: "section", operands: "NAME", minOperands: 1, maxOperands: 1,
		summary: "Print the constants of each profile, and draw it in NAME_profile_N.svg\n" +
			"The file needs no elements. The figure shows the mesh, the centres, the warping and the stress.",
		setup: setupSection,
	})
}

var figureFormats = map[string][]string{"svg": {".svg"}, "png": {".png"}, "both": {".svg", ".png"}, "none": {}}

func setupSection(flags *flagSet) action {
	asJSON := flags.Bool("json", false, "print one JSON object instead of the table")
	dir := flags.String("out", "", "write the figures into `DIR`")
	format := flags.String("format", "svg", "draw them as `svg|png|both|none`")
	in := offerInput(flags)
	return func(ctx context.Context, c console, operands []string) error {
		extensions, known := figureFormats[strings.ToLower(*format)]
		if !known {
			return fmt.Errorf("spacar: --format is svg, png, both or none, not %q", *format)
		}
		path, profiles, err := loadProfiles(c, in, operands[0])
		if err != nil {
			return err
		}
		told := c.out
		if *asJSON {
			told = io.Discard
			if err := encode(c.out, newSectionJSON(profiles)); err != nil {
				return failure{err}
			}
		} else {
			for _, p := range profiles {
				printProfile(c.out, p.Section.Number, p.Section.Solution)
				printStrengths(c.out, p.Section)
			}
		}
		if *dir == "" {
			*dir = filepath.Dir(path)
		}
		for _, p := range profiles {
			for _, extension := range extensions {
				figure := filepath.Join(*dir, fmt.Sprintf("%s_profile_%d%s", baseName(path), p.Section.Number, extension))
				if err := view.WriteProfile(figure, baseName(path), p); err != nil {
					return failure{err}
				}
				fmt.Fprintln(told, "Wrote", figure)
			}
			if ctx.Err() != nil {
				return failure{ctx.Err()}
			}
		}
		return nil
	}
}

func loadProfiles(c console, in *input, name string) (path string, profiles []model.ProfileDef, err error) {
	options, err := in.options()
	if err != nil {
		return "", nil, err
	}
	if path, err = keywords.Locate(name); err != nil {
		return "", nil, err
	}
	file, err := keywords.Open(path)
	if err != nil {
		return "", nil, err
	}
	profiles, warnings, err := file.Profiles(options)
	for _, warning := range warnings {
		fmt.Fprintln(c.err, "warning:", warning.Summary())
	}
	if err == nil && len(profiles) == 0 {
		err = fmt.Errorf("%s: the file has no profile\nGive one with MATERIAL and OUTLINE, SHAPE or WALL; see 'spacar keywords OUTLINE'", path)
	}
	return path, profiles, err
}

// sectionJSON is what section --json prints. Its keys are a promise.
type sectionJSON struct {
	Profiles []profileJSON `json:"profiles"`
}

type profileJSON struct {
	Number       int           `json:"number"`
	EA           float64       `json:"ea"`
	Centroid     [2]float64    `json:"centroid"`
	EIy          float64       `json:"eiy"`
	EIz          float64       `json:"eiz"`
	EIyz         float64       `json:"eiyz"`
	GIt          float64       `json:"git"`
	ShearCentre  [2]float64    `json:"shear_centre"`
	EIw          float64       `json:"eiw"`
	GAy          float64       `json:"gay"`
	GAz          float64       `json:"gaz"`
	Stiffness    [6][6]float64 `json:"stiffness"`
	FirstYield   *[3]float64   `json:"first_yield,omitzero"`
	FullyPlastic *[3]float64   `json:"fully_plastic,omitzero"`
}

func newSectionJSON(profiles []model.ProfileDef) (out sectionJSON) {
	for _, p := range profiles {
		s := p.Section.Solution
		first, full := strengthsOf(p.Section)
		out.Profiles = append(out.Profiles, profileJSON{
			Number: p.Section.Number, EA: s.EA, Centroid: [2]float64{s.Centroid.Y, s.Centroid.Z}, EIy: s.EIy, EIz: s.EIz, EIyz: s.EIyz, GIt: s.GIt,
			ShearCentre: [2]float64{s.ShearCentre.Y, s.ShearCentre.Z}, EIw: s.EIw, GAy: s.GAy, GAz: s.GAz, Stiffness: s.Stiffness,
			FirstYield: first, FullyPlastic: full,
		})
	}
	return out
}

var resultantNames = [...]string{"N", "Vy", "Vz", "T", "My", "Mz", "bimoment", "warping torque"}

func printProfile(w io.Writer, number int, s *profile.Solution) {
	fmt.Fprintf(w, "Profile %d: %d triangles, with an estimated error of %.2g%%\n", number, s.Triangles, max(100*s.Error, 1e-4))
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(name string, values ...float64) {
		fmt.Fprint(table, "  ", name)
		for _, value := range values {
			fmt.Fprintf(table, "\t% .6g", value+0) // the sum makes a negative zero plain
		}
		fmt.Fprintln(table)
	}
	row("area", s.Area)
	row("centroid y, z", s.Centroid.Y, s.Centroid.Z)
	row("shear centre y, z", s.ShearCentre.Y, s.ShearCentre.Z)
	row("EA", s.EA)
	row("EIy, EIz, EIyz", s.EIy, s.EIz, s.EIyz)
	if principal := s.Turned(s.Principal); s.Principal != 0 {
		row("principal EIy, EIz, degrees", principal.EIy, principal.EIz, s.Principal*180/math.Pi)
	}
	row("GIt, EIw", s.GIt, s.EIw)
	row("GAy, GAz, GDw", s.GAy, s.GAz, s.WarpingShear[2][2])
	row("Ip/A, beta y, beta z", s.Polar, s.BetaY, s.BetaZ)
	row("EIn", s.EIn)
	if m := &s.Mass; m[profile.N][profile.N] > 0 {
		row("mass of a unit length", m[profile.N][profile.N])
		row("mass centre y, z", s.MassCentre.Y, s.MassCentre.Z)
		row("Jyy, Jzz at the centroid, Jw", m[profile.My][profile.My], m[profile.Mz][profile.Mz], s.WarpingInertia)
	}

	fmt.Fprintln(table, "\n  Stiffness at the centroid, from stretch, shear along y and z, twist, and curvature about y and z")
	for i, entries := range s.Stiffness {
		for j, entry := range entries {
			// A coupling far below the error is the mesh's lack of symmetry.
			if math.Abs(entry) < profile.Tolerance/100*math.Sqrt(s.Stiffness[i][i])*math.Sqrt(s.Stiffness[j][j]) {
				entries[j] = 0
			}
		}
		row(resultantNames[i], entries[:]...)
	}

	fmt.Fprintln(table, "\n  Peak von Mises stress of a unit load, and its y and z; the shear forces act at the shear centre")
	atCorner := false
	for i, name := range resultantNames {
		var load profile.Resultants
		load[i] = 1
		if peak := s.Peak(load); peak.VonMises > 0 {
			if peak.AtCorner {
				name, atCorner = name+" *", true
			}
			row(name, peak.VonMises, peak.At.Y, peak.At.Z)
		}
	}
	_ = table.Flush() // as any printing to the terminal
	if atCorner {
		fmt.Fprintln(w, "  * Read near a sharp inner corner or a junction of materials, where elastic stress has no bound.")
	}
	fmt.Fprintln(w)
}
