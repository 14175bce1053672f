package matrixfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/text"
)

// Deck holds the nodes of a CalculiX input by their numbers, and its node sets by their names in capitals.
type Deck struct {
	Nodes map[int]r3.Vec
	Sets  map[string][]int
}

// mostMembers bounds those of all sets together.
const mostMembers = 10_000_000

// ReadDeck reads *NODE and *NSET. It follows no *INCLUDE.
func ReadDeck(data []byte) (*Deck, error) {
	d, members := &Deck{map[int]r3.Vec{}, map[string][]int{}}, 0
	var card, set string
	var generate bool
	for l := range lines(data, "**") {
		fields := strings.FieldsFunc(strings.ToUpper(strings.Join(strings.Fields(l.text), "")), func(r rune) bool { return r == ',' })
		if l.text[0] == '*' {
			card, set, generate = fields[0], "", slices.Contains(fields, "GENERATE")
			for _, option := range fields {
				if name, ok := strings.CutPrefix(option, "NSET="); ok {
					set = name
				}
			}
			if card == "*TRANSFORM" {
				return nil, fmt.Errorf("line %d: *TRANSFORM turns the unknowns away from the global axes", l.number)
			}
			continue
		}
		var added []int
		var err error
		switch card {
		case "*NODE":
			added, err = d.addNode(l, fields)
		case "*NSET":
			added, err = d.members(l, fields, generate)
		}
		if members += len(added); err == nil && members > mostMembers {
			err = fmt.Errorf("line %d: the sets pass the limit of %d members", l.number, mostMembers)
		}
		if err != nil {
			return nil, err
		}
		if set != "" && added != nil {
			d.Sets[set] = append(d.Sets[set], added...)
		}
	}
	if len(d.Nodes) == 0 {
		return nil, errors.New("it has no *NODE: name the file that holds the nodes, as *INCLUDE is not followed")
	}
	return d, nil
}

func (d *Deck) addNode(l line, fields []string) ([]int, error) {
	var v [4]float64
	for i, field := range fields[:min(len(fields), len(v))] {
		var err error
		if v[i], err = text.Number(field); err != nil {
			return nil, l.expected("a node with its coordinates")
		}
	}
	d.Nodes[int(v[0])] = r3.Vec{X: v[1], Y: v[2], Z: v[3]}
	return []int{int(v[0])}, nil
}

func (d *Deck) members(l line, fields []string, generate bool) (nodes []int, _ error) {
	for _, field := range fields {
		if number, err := strconv.ParseInt(field, 10, 32); err == nil {
			nodes = append(nodes, int(number))
		} else if other, ok := d.Sets[field]; ok && len(nodes) <= mostMembers {
			nodes = append(nodes, other...)
		} else {
			return nil, l.expected("a list of nodes and earlier sets")
		}
	}
	if !generate {
		return nodes, nil
	}
	span := append(nodes, 1)
	if len(span) < 3 || span[2] < 1 {
		return nil, l.expected("a first node, a last one and a step")
	}
	var all []int
	for node := span[0]; node <= span[1] && len(all) <= mostMembers; node += span[2] {
		all = append(all, node)
	}
	return all, nil
}

// An Unknown is the displacement of a node along an axis, which counts from 0.
type Unknown struct{ Node, Axis int }

// ReadUnknowns reads a .dof file, which names the rows of the matrices.
func ReadUnknowns(data []byte) (unknowns []Unknown, _ error) {
	for l := range lines(data, "**") {
		before, after, _ := strings.Cut(l.text, ".")
		node, err := strconv.Atoi(before)
		if axis := slices.Index([]string{"1", "2", "3"}, after); err == nil && axis >= 0 {
			unknowns = append(unknowns, Unknown{node, axis})
		} else {
			return nil, l.expected("a node and a direction from 1 to 3")
		}
	}
	return unknowns, nil
}

// ReadTriangle reads a .sti or .mas file, which holds one triangle of a symmetric matrix.
func ReadTriangle(data []byte, order int) (entries []Entry, _ error) {
	for l := range lines(data, "**") {
		e, err := l.entry(order)
		if err != nil {
			return nil, err
		}
		entries = append(entries, e)
	}
	// The last column ends with its diagonal.
	if n := len(entries); n == 0 || min(entries[n-1].Row, entries[n-1].Col) != order-1 {
		return nil, fmt.Errorf("it does not reach row %d, the last in the .dof file", order)
	}
	return entries, nil
}
