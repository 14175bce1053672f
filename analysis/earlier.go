package analysis

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/inner"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// earlierPath returns the sbd file that mode 3 reads, or "" if the name implies none.
func (r *run) earlierPath() string {
	if r.options.Earlier != "" {
		return r.options.Earlier
	}
	name := r.options.Name
	if name == "" {
		name = strings.TrimSuffix(filepath.Base(r.m.Origin.File), filepath.Ext(r.m.Origin.File))
	}
	cut := strings.LastIndexByte(name, '_')
	if cut <= 0 {
		return ""
	}
	written := filepath.Join(r.options.Dir, name[:cut]+".sbd")
	if _, err := os.Stat(written); err == nil && r.options.Name != "" {
		return written
	}
	return filepath.Join(filepath.Dir(r.m.Origin.File), name[:cut]+".sbd")
}

// earlier is a finished run, matched to the model by node and element number.
type earlier struct {
	*output.File
	static bool
	// x and e give each of the model's variables its place in the file, or −1.
	x, e   []int
	nx, ne int
	// loads holds each state's fraction of the added load, if the run has recorded it.
	loads []float64
	// yielded says that the run has.
	yielded bool
}

func (r *run) openEarlier() (*earlier, error) {
	path := r.earlierPath()
	if path == "" {
		return nil, r.wrong(model.Source{}, "mode 3 linearizes along an earlier run, and this name points to none",
			"Call the file NAME_3.dat to read NAME.sbd, or give --along FILE")
	}
	file, err := output.Open(path)
	if err != nil {
		return nil, r.wrong(model.Source{}, "mode 3 cannot read the earlier run: "+err.Error(), "Run that model first, in mode 1, 2 or 10")
	}
	old := &earlier{File: file}
	count := func(name string) int {
		if record, _ := file.Constant(name); len(record.Ints) == 1 {
			return int(record.Ints[0])
		}
		return -1
	}
	old.static, old.nx, old.ne = count("MODE") >= 7, count("NX"), count("NE")
	lnp, _ := file.Constant("LNP")
	le, _ := file.Constant("LE")
	ln, _ := file.Constant("LN")
	had := r.readExtras(old, strings.TrimSuffix(path, filepath.Ext(path))+".sbx")
	numbers := renumber(r.m, had, ln)
	mismatch := old.deformsUnlike(r.m, numbers.unlike, had, le)
	for _, node := range r.m.Nodes {
		places, size := lookUp(lnp, lookUpNumber(numbers.nodes, node.Number), node.Kind.Size(), old.nx)
		if old.x = append(old.x, places...); size > 0 && size != node.Kind.Size() {
			mismatch = fmt.Sprintf("node %d is of another kind there", node.Number)
		}
	}
	old.matchInner(r.m, lnp)
	types, _ := file.Constant("IT")
	for _, el := range r.m.Elements {
		number := lookUpNumber(numbers.elements, el.Number)
		places, _ := lookUp(le, number, el.Count, old.ne)
		// The hidden elements of the earlier run may have taken this number.
		if 0 < number && number <= len(types.Ints) && types.Ints[number-1] == 4 {
			places = slices.Repeat([]int{-1}, el.Count)
		}
		old.e = append(old.e, places...)
	}
	switch {
	case count("MODE") <= 0 || file.States == 0 || len(lnp.Ints) == 0:
		mismatch = "it holds no states of a run"
	case !slices.ContainsFunc(old.x, func(place int) bool { return place >= 0 }):
		mismatch = "it has none of this model's nodes"
	}
	if mismatch != "" {
		_ = file.Close() // it was only read
		return nil, r.wrong(model.Source{}, fmt.Sprintf("%s does not fit this model: %s", path, mismatch), "")
	}
	r.log.Section(fmt.Sprintf("Linearization along the %d states of %s", file.States, filepath.Base(path)))
	return old, nil
}

// matchInner gives the inner unknowns their places, if the earlier run has as many.
func (old *earlier) matchInner(m *model.Model, lnp output.Record) {
	copy(old.x[len(old.x)-inner.Count(m):], inner.Places(m, lnp.Ints, old.nx))
}

// readExtras takes what the sbx file of the earlier run adds, if there is one, and returns the pieces of its beams.
func (r *run) readExtras(old *earlier, path string) map[int][]int {
	extras, err := output.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = extras.Close() }() // it was only read
	made, err := old.Provenance(extras)
	if err != nil || made.Foreign {
		return nil
	}
	if now := r.m.Origin.Input; now != nil && made.Input != nil {
		for _, p := range now.Parameters {
			if had, ok := made.Input.Parameter(p.Name); ok && had.Value != p.Value {
				r.warn(fmt.Sprintf("the earlier run had %s = %g, and this one has %g", had.Name, had.Value, p.Value))
			}
		}
	}
	_, old.yielded = extras.Constant("YLD1")
	if stopped, ok := extras.Constant("STOP"); ok {
		r.warn("the earlier run is incomplete: " + stopped.Text)
	}
	for state := 0; old.static && extras.States == old.States && state < old.States; state++ {
		if record, err := extras.Read(state, "LOAD"); err == nil && len(record.Reals) == 1 {
			old.loads = append(old.loads, record.Reals[0])
		}
	}
	return made.Pieces
}

// load returns a static state's fraction of the added load. The original takes equal steps up to the whole.
func (old *earlier) load(state int) float64 {
	switch {
	case len(old.loads) == old.States:
		return old.loads[state]
	case old.States == 1:
		return 1
	}
	return float64(state) / float64(old.States-1)
}

// lookUp returns the first n places, from 0, in a row of a location matrix, and how many that row has.
func lookUp(table output.Record, number, n, limit int) (places []int, size int) {
	places = slices.Repeat([]int{-1}, n)
	if number < 1 || number > table.Rows || len(table.Ints) == 0 {
		return places, 0
	}
	for i, place := range table.Ints[(number-1)*table.Cols : number*table.Cols] {
		if 0 < place && int(place) <= limit {
			if size++; i < n {
				places[i] = int(place) - 1
			}
		}
	}
	return places, size
}

// read sets the time of st, and the matched variables of into, from a stored state.
func (old *earlier) read(state int, st *solver.State, into *solver.Motion) error {
	for _, part := range []struct {
		name   string
		places []int
		size   int
		values []float64
	}{
		{"X", old.x, old.nx, into.X}, {"XD", old.x, old.nx, into.V}, {"XDD", old.x, old.nx, into.A},
		{"E", old.e, old.ne, into.E}, {"ED", old.e, old.ne, into.ED}, {"EDD", old.e, old.ne, into.EDD},
	} {
		record, err := old.Read(state, part.name)
		if err != nil {
			return err
		}
		if len(record.Reals) != part.size || slices.ContainsFunc(record.Reals, func(v float64) bool { return math.IsNaN(v - v) }) {
			return fmt.Errorf("the record %s of the earlier run is damaged in state %d", part.name, state+1)
		}
		for i, place := range part.places {
			if place >= 0 {
				part.values[i] = record.Reals[place]
			}
		}
	}
	record, err := old.Read(state, "T")
	if err == nil && len(record.Reals) > 0 {
		st.Time = record.Reals[0]
	}
	return err
}
