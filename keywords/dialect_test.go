package keywords

import (
	"fmt"
	"strings"
	"testing"

	"spacar/element"
)

const oneBlock = "PLBEAM 1 1 2 3 4\nX 3 1 0\nFIX 1\nINPUTX 2\nTIMESTEP 10 5\nEND\n"

func TestDialects(t *testing.T) {
	twente := strings.Replace(oneBlock, "TIMESTEP", "END HALT TIMESTEP", 1)
	for _, c := range []struct {
		name, file  string
		asked, want Dialect
		warning     string
	}{
		{"blocks", twente + "END", Auto, Twente, ""},
		{"last END missing", twente, Auto, Twente, "last END is missing"},
		{"cut short", strings.TrimSuffix(twente, "END\n"), Auto, Twente, "cut short"},
		{"Delft keyword", "XD 2 1 3\n" + oneBlock + "EOF", Auto, Delft, ""},
		{"Delft comment", "* crank\n" + oneBlock, Auto, Delft, ""},
		{"either", oneBlock, Auto, Delft, "could be in either dialect"},
		{"told Delft", oneBlock, Delft, Delft, ""},
		{"told Twente", oneBlock + "END", Twente, Twente, ""},
		{"Delft keyword in blocks", strings.Replace(twente, "TIMESTEP", "MASS 3 1 TIMESTEP", 1) + "END", Auto, Twente, "MASS is of the Delft dialect"},
	} {
		m, err := readText(c.file, Options{Dialect: c.asked})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		want := map[Dialect]string{Twente: fmt.Sprint(10, 5, element.AllTerms), Delft: fmt.Sprint(5, 10, element.NoTerms)}[c.want]
		got := fmt.Sprint(m.Settings.Duration, m.Settings.TimeSteps, m.Elements[0].Describe().Spec.Terms)
		if warnings := m.Warnings.Error(); got != want || !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%s: got %s, want %s; warnings: %s", c.name, got, want, warnings)
		}
	}
}

func TestDelftKeywords(t *testing.T) {
	m := readClean(t, `BEAMNL 1 1 2 3 4 XYZ 3 2 0 0 LAMBDA 2 1 0 0 0 LENGTH0 1 4 FIX 1 FIX 2 INPUTE 1 2 DYNE 1 1
		ESTIFF 1 8 EMASS 1 3 MASS 3 2 FORCE 3 1 2 3 TORQUEL 4 4 5 6
		E 1 2 0.1 ED 1 2 0.2 EDD 1 2 0.3 ED 1 1 0.4 TIME 7 HMAX 0.5 MAXITERAT 20 EPSKIN 1e-9 EPSINT 1e-4 EPSIND 1e-3 END`, Options{})
	d, s := m.Elements[0].Describe(), m.Settings
	expect(t, fmt.Sprint(d.Spec.Terms == element.ElongationTerm, d.Length, d.Stiffness[0], d.Spec.Mass, m.Masses[0].Values), "true 4 2 [3] [2]")
	expect(t, m.Loads, "[{2 0 [1 2 3] [0 0 0]} {3 2 [4 5 6] [0 0 0]}]")
	expect(t, m.Motions, "[{{true 1} 0.1 0.2 0.3 0 <nil>} {{true 0} 0 0.4 0 0 <nil>}]")
	expect(t, fmt.Sprint(s.StartTime, s.Step, s.Iterations, s.Tolerance, s.AbsoluteError, s.RelativeError), "7 0.5 20 1e-09 0.0001 0.0001")
}

func TestParseDialect(t *testing.T) {
	if d, err := ParseDialect("DELFT"); d != Delft || err != nil {
		t.Errorf("got %v, %v", d, err)
	}
	if _, err := ParseDialect("eindhoven"); err == nil {
		t.Error("an unknown dialect is accepted")
	}
}
