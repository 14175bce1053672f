package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"spacar/keywords"
	"spacar/model"
)

// input holds the flags that say how a .dat file is read.
type input struct {
	dialect string
	sets    []string
}

func offerInput(flags *flagSet) *input {
	in := new(input)
	flags.repeatedVar(&in.sets, "set", "give a parameter of the file another value, as `name=value`; may be repeated")
	flags.StringVar(&in.dialect, "dialect", "auto", "read the file as `auto|twente|delft`")
	return in
}

func (in *input) options() (keywords.Options, error) {
	dialect, err := keywords.ParseDialect(in.dialect)
	if err != nil {
		return keywords.Options{}, fmt.Errorf("spacar: --dialect: %w", err)
	}
	options := keywords.Options{Dialect: dialect, Set: map[string]float64{}}
	for _, set := range in.sets {
		name, text, _ := strings.Cut(set, "=")
		value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(value-value) {
			return options, fmt.Errorf("spacar: --set %q is not name=number, as in --set t=3e-4", set)
		}
		options.Set[strings.TrimSpace(name)] = value
	}
	return options, nil
}

// load reads NAME or NAME.dat. With kinematicsSuffice, faults after the first
// block do not stop it.
func (in *input) load(name string, kinematicsSuffice bool) (*model.Model, error) {
	options, err := in.options()
	if err != nil {
		return nil, err
	}
	path, err := keywords.Locate(name)
	if err != nil {
		return nil, err
	}
	m, err := keywords.Load(path, options)
	if err != nil && kinematicsSuffice {
		options.KinematicsOnly = true
		return keywords.Load(path, options)
	}
	return m, err
}

// baseName returns the name of a file without its folder and the extension .dat.
func baseName(path string) string {
	base := filepath.Base(path)
	if ext := filepath.Ext(base); strings.EqualFold(ext, ".dat") && ext != base {
		return strings.TrimSuffix(base, ext)
	}
	return base
}

// cutPair reads two whole numbers with a separator between them.
func cutPair(pair, separator string) (first, second int, ok bool) {
	a, b, _ := strings.Cut(pair, separator)
	first, errFirst := strconv.Atoi(strings.TrimSpace(a))
	second, errSecond := strconv.Atoi(strings.TrimSpace(b))
	return first, second, errFirst == nil && errSecond == nil
}
