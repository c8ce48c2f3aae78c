package local

import (
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// The cells cannot tell the sign of f where it is below their rounding errors, nor which of its roots a fit stands for
// in a crowd. Those rare stretches take all the roots of f as it stands, in twice the precision and in O(n²) time.

// solveExactly sets s.exact, and reports whether it could. A root off the axis is
// put on it if f is 0 there to that precision, since rounding scatters an exact multiple root.
func (s *Solver) solveExactly() bool {
	if s.exact != nil {
		return true
	}
	temp, f := &s.ws.Temp, &s.f
	defer temp.Release(temp.Mark())
	hi, lo := work.Make[complex128](temp, len(f.scales)), work.Make[complex128](temp, len(f.scales))
	for part := range f.parts {
		for j := range hi {
			scalar.Doubles(hi)[2*j+part], scalar.Doubles(lo)[2*j+part] = f.hi[part][j], f.lo[part][j]
		}
	}
	all, below := work.Raw[complex128](&s.ws.Keep, f.degree()), work.Raw[complex128](temp, f.degree())
	if f.parts == 1 && !basis.Solve(s.ws, s.kind, all, nil, f.hi[0], f.lo[0], nil) || f.parts == 2 && !basis.Solve(s.ws, s.kind, all, nil, hi, lo, nil) {
		return false
	}
	for i, z := range all {
		below[i] = complex(real(z), 0)
	}
	for i, at := range basis.Evaluate(s.ws, s.kind, hi, f.scales, below) {
		if scalar.Abs(at.Value) <= noise*noise*at.Reach {
			all[i] = below[i]
		}
	}
	s.exact = all
	return true
}

// omitted returns the real exact roots in a stretch that none of some roots stands for, in ws.Temp.
// A root of multiplicity m stands for the m exact ones that are nearest to it.
func (s *Solver) omitted(st *stretch, list []root) []float64 {
	left := work.Raw[float64](&s.ws.Temp, len(s.exact))[:0]
	for _, z := range s.exact {
		if imag(z) == 0 && st.from <= real(z) && real(z) <= st.to {
			left = append(left, real(z))
		}
	}
	gaps := work.Raw[float64](&s.ws.Temp, len(s.exact))
	for _, r := range list {
		for i, z := range s.exact {
			gaps[i] = scalar.Abs(z - complex(r.x, 0))
		}
		slices.Sort(gaps)
		left = slices.DeleteFunc(left, func(x float64) bool { return math.Abs(x-r.x) <= gaps[r.m-1] })
		s.ws.Tick(100 * len(gaps))
	}
	return left
}

// addExact adds the roots that a stretch's own omit.
func (s *Solver) addExact(st *stretch) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	for _, x := range s.omitted(st, s.roots[st.roots[0]:]) {
		s.roots = append(s.roots, s.polish(node{x: x}, x, x))
	}
}

// omits reports whether some roots omit an exact one of a stretch.
func (s *Solver) omits(st *stretch, list []root) bool {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	return s.solveExactly() && len(s.omitted(st, list)) > 0
}
