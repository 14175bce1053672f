package keywords

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// keyword is a row of the table.
type keyword struct {
	name string
	// also lists other spellings, with spaces between.
	also string
	// args is the signature; see parseSignature.
	args string
	// forms continue the signature after its last argument, a word that picks one.
	forms []form
	help  string
	sure  certainty
	// blocks is where it may stand; zero takes that of its group.
	blocks blocks
	// once warns of a second use, which replaces the first.
	once bool
	// delft marks a keyword that only the Delft dialect has.
	delft bool
	// unsupported marks a keyword of the original that is refused, whatever follows it.
	unsupported bool
	// sizing marks a keyword of the drawing that bears on the stresses.
	sizing bool
	// effect is called with arguments that fit the signature.
	effect func(c *call)
	// later is what the keyword means in the dynamics, if that differs.
	later *keyword
	// drawn is what it means in the drawing section, if that differs.
	drawn *keyword

	signature signature
}

// form is one way in which a keyword goes on.
type form struct {
	word, args, help string
	signature        signature
}

// group is a section of the table and of the reference.
type group struct {
	title, intro string
	blocks       blocks
	delft        bool
	rows         []keyword
}

// certainty says how sure a keyword's meaning is.
type certainty int

const (
	seen    certainty = iota // in users' files, scripts or a manual
	checked                  // reproduces output of the original
	ours                     // no public source: our own definition
)

func (c certainty) String() string { return [...]string{"seen", "checked", "ours"}[c] }

// blocks is a set of the parts of a file.
type blocks uint8

const (
	kinematics blocks = 1 << iota
	dynamics
	later   // the third block, and any after it
	drawing // after VISUALIZATION

	anyBlock = kinematics | dynamics | later | drawing
)

func (b blocks) String() string {
	if b == anyBlock {
		return "any block"
	}
	var names []string
	for i, name := range []string{"block 1", "block 2", "block 3 or 4", "the drawing section"} {
		if b&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// keywordTable is all rows, by group and by each spelling.
type keywordTable struct {
	groups []group
	byName map[string]*keyword
}

var table = sync.OnceValue(func() *keywordTable {
	t := &keywordTable{byName: map[string]*keyword{}, groups: []group{
		structureRows(), elementRows(), slopeRows(), solidRows(), kinematicsRows(), dynamicsRows(), beamRows(), plasticRows(), contactRows(), motionRows(), settingsRows(),
		portRows(), trajectoryRows(), drawingRows(), delftRows(),
	}}
	for _, g := range t.groups {
		for i := range g.rows {
			t.add(&g.rows[i], g)
		}
	}
	return t
})

func (t *keywordTable) add(k *keyword, g group) {
	if k.blocks == 0 {
		k.blocks = g.blocks
	}
	k.delft = k.delft || g.delft
	k.signature = parseSignature(k.args)
	for i := range k.forms {
		f := &k.forms[i]
		f.signature = parseSignature(k.args + " " + f.args)
	}
	if first := t.byName[k.name]; first != nil {
		if k.blocks == drawing {
			first.drawn = k
		} else {
			first.later = k
		}
		return
	}
	for _, name := range append(strings.Fields(k.also), k.name) {
		t.byName[name] = k
	}
}

// find returns the row of a word in a block, or nil.
func (t *keywordTable) find(word string, block blocks) *keyword {
	k := t.byName[strings.ToUpper(word)]
	switch {
	case k == nil:
	case k.drawn != nil && block == drawing:
		return k.drawn
	case k.later != nil && block != kinematics:
		return k.later
	}
	return k
}

// nearest returns the keyword that a word may be a slip for, or "". Those of the block go first.
func (t *keywordTable) nearest(word string, block blocks) string {
	var names []string
	for _, usual := range []bool{true, false} {
		for _, g := range t.groups {
			for i := range g.rows {
				if k := &g.rows[i]; usual == (k.blocks&block != 0 && !k.delft) && !k.unsupported {
					names = append(names, k.name)
				}
			}
		}
	}
	return nearest(word, names)
}

// nearest returns the first of the names that are fewest edits from word, or "" if none is near.
func nearest(word string, names []string) string {
	if len(word) > 64 {
		return ""
	}
	word = strings.ToUpper(word)
	// Two letters in the wrong order count as one slip.
	variants := []string{word}
	for i := 1; i < len(word); i++ {
		variants = append(variants, word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:])
	}
	best, fewest := "", 2+utf8.RuneCountInString(word)/3
	for _, name := range names {
		upper := strings.ToUpper(name)
		edits := levenshtein.ComputeDistance(word, upper)
		if edits == 2 && slices.Contains(variants, upper) {
			edits = 1
		}
		if len(upper) >= 5 && strings.HasPrefix(word, upper) {
			edits = min(edits, 2)
		}
		if edits < fewest {
			best, fewest = name, edits
		}
	}
	return best
}
