package core

// inForm reports whether the options ask for roots in a basis or an interval.
func (st *state[T]) inForm() bool { return st.options.Basis != Power || st.options.Interval != nil }

// rootsInForm returns the roots of p in the options' basis and interval.
func (st *state[T]) rootsInForm(p []T) *RootsResult {
	r := st.roots(p)
	if in := st.options.Interval; in != nil {
		values, multiplicities := r.Values[:0], r.Multiplicities[:0]
		for i, z := range r.Values {
			if imag(z) == 0 && in.Lo <= real(z) && real(z) <= in.Hi {
				values, multiplicities = append(values, z), append(multiplicities, r.Multiplicities[i])
			}
		}
		r.Values, r.Multiplicities = values, multiplicities
	}
	return r
}
