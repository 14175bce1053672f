package sweep

import (
	"math"
	"strings"
	"testing"
)

// Two bars of 1 cm² hold a node. The short one yields at 4/3 of its strength of 25 kN, and the pair collapses at twice that.
const twoBars = `PARAM F 45e3
PLTRUSS 1 1 2  PLTRUSS 2 3 2  X 2 1 0  X 3 -2 0  FIX 1  FIX 3  FIX 2 2  RLSE 1  RLSE 2  DYNX 2 1
END HALT
MATERIAL 1 200e9 80e9 7800  YIELD 1 250e6  SHAPE 1 1 RECT 0.01 0.01  PROFILE 1 1 2
DELXF 2 {F} 0
END END`

func TestResultsOfYielding(t *testing.T) {
	s := studyOf(t, twoBars, 7, "first_yield", "plastic_strain", "dissipated_energy", "residual_stress", "permanent_set")
	expect(t, s, s.Evaluate(t.Context(), nil), 1e-3, map[string]float64{
		"first_yield": 4.0 / 3 / 1.8, "plastic_strain": 1.4 * 1.25e-3, "dissipated_energy": 1.4 * 1.25e-3 * 25e3, "residual_stress": 0.35 * 250e6, "permanent_set": 1.05 * 1.25e-3,
	})
	if row := s.Evaluate(t.Context(), map[string]float64{"F": 1e3}); !math.IsInf(row.Values[0], 1) || row.Values[4] != 0 || !strings.Contains(row.Notes, "does not yield") {
		t.Errorf("without yielding: %+v", row)
	}
	if row := s.Evaluate(t.Context(), map[string]float64{"F": 1e5}); row.Status != Failed || !strings.Contains(row.Message, "collapse") {
		t.Errorf("a collapse that was not asked for: %+v", row)
	}
}

func TestCollapseLoadIsAResult(t *testing.T) {
	overload := map[string]float64{"F": 1e5}
	s := studyOf(t, twoBars, 7, "collapse_load", "collapse_force", "first_yield")
	expect(t, s, s.Evaluate(t.Context(), overload), 1e-3, map[string]float64{"collapse_load": 0.5, "collapse_force": 50e3, "first_yield": 1.0 / 3})
	if row := s.Evaluate(t.Context(), nil); !math.IsInf(row.Values[0], 1) || !strings.Contains(row.Notes, "does not collapse") {
		t.Errorf("below its collapse: %+v", row)
	}
	if row := studyOf(t, twoBars, 7, "collapse_load", "x2_1").Evaluate(t.Context(), overload); row.Status != Warned || !math.IsNaN(row.Values[1]) {
		t.Errorf("a result of the full load: %+v", row)
	}
}
