package equations

// Unbalance returns the force on each coordinate that an evaluated state lacks, those of its supports included.
func (s *System) Unbalance(st *State) []float64 {
	r := make([]float64, len(st.X))
	s.unbalance(r, st)
	return r
}
