package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// A fit is a normalized factor of the series, and their cofactors in true degree.
type fit[T scalar.Number] struct {
	degree          int
	u               []T
	v               [][]T
	distance, floor float64

	// What the images' solver said.
	whole                 bool // whether its factor had a degree that an image can have
	condition, lowerBound float64
	clarity.Verdict
}

func none[T scalar.Number](degree int) fit[T] { return fit[T]{degree: degree, distance: math.Inf(1)} }

func (f *fit[T]) within(tol float64) bool { return f.distance <= tol+f.floor }

func nearer[T scalar.Number](a, b fit[T]) fit[T] {
	if b.distance < a.distance {
		return b
	}
	return a
}

// lift turns a GCD of the images into the nearest fit that it leads to.
func (s *Solver[T]) lift(r *gcd.Result[T]) fit[T] {
	k := s.degreeOf(r)
	if (len(r.U)-1)%s.kind.stride() != 0 {
		bound := r.LowerBound / s.stretch
		f := s.nearest(k)
		f.whole, f.Clear, f.lowerBound = false, false, max(f.lowerBound, bound)
		return f
	}
	f := s.extractFit(r.U, r.Cofactors)
	switch {
	case f.within(0):
	case s.kind == Chebyshev:
		f = nearer(f, s.refinePalindrome(f))
		// A palindromic fit of the images is no further than this in the true norm.
		if !f.within(math.Sqrt2 * r.Distance) {
			f = nearer(f, s.refinePalindrome(s.fromCheapestRoots(k, r.U)))
		}
	case slices.ContainsFunc(s.series, func(p series[T]) bool { return p.elevation() > 0 }):
		f = s.refineElevated(f)
	}
	f.whole, f.Verdict = true, r.Verdict
	f.condition = min(r.Condition*s.stretch, math.MaxFloat64)
	if s.posed == s.common {
		f.lowerBound = r.LowerBound / s.stretch
	} else {
		f.Clear = false
	}
	return f
}

// extractFit maps factors of the posed images back.
func (s *Solver[T]) extractFit(uImage []T, vImages [][]T) fit[T] {
	uImage = slices.Concat(make([]T, s.posed.low), uImage, make([]T, s.posed.high))
	k := (len(uImage) - 1) / s.kind.stride()
	if k == 0 {
		f := fit[T]{u: []T{1}}
		for _, p := range s.series {
			f.v = append(f.v, slices.Clone(p.lowest))
		}
		return f
	}
	// The solver's factor is monic, which can be far from the size of an image.
	shift := poly.Exponent(uImage) - s.kind.centre(k+1)
	u, v := extract(s.ws, s.kind, shifted(uImage, -shift), s.kind.centre(k+1)), make([][]T, len(s.series))
	for i, p := range s.series {
		image := make([]T, s.kind.stride()*(len(p.lowest)-1-k)+1)
		copy(image, vImages[i])
		v[i] = extract(s.ws, s.kind, shifted(image, shift), s.kind.centre(len(p.lowest))-s.kind.centre(k+1))
	}
	return s.measure(u, v)
}

// shifted multiplies f by 2^e, and returns it.
func shifted[T scalar.Number](f []T, e int) []T {
	for j, c := range f {
		f[j] = scalar.Ldexp(c, e)
	}
	return f
}

// measure normalizes factors in place, and returns them as a fit.
func (s *Solver[T]) measure(u []T, v [][]T) fit[T] {
	f, lead := fit[T]{degree: len(u) - 1, u: u, v: v}, Lead(s.kind, u)
	poly.Divide(u, u, lead)
	for j := range u {
		u[j] += 0 // so that -0 becomes 0
	}
	for i, p := range s.series {
		for j := range v[i] {
			v[i][j] = v[i][j]*lead + 0
		}
		if s.kind == Bernstein {
			s.restoreEnds(v[i], p)
		}
		r := make([]T, len(p.hi))
		f.floor = math.Hypot(f.floor, p.residual(s.ws, s.kind, r, u, p.elevate(s.ws, v[i])))
		f.distance = math.Hypot(f.distance, poly.Norm(r))
	}
	if !scalar.IsFinite(f.distance + f.floor) {
		return none[T](f.degree)
	}
	return f
}

// restoreEnds makes a cofactor's roots at 0 and 1 exact again, where the fit left them there.
func (s *Solver[T]) restoreEnds(v []T, p series[T]) {
	low, high := ends(p.lowest)
	dust := scalar.Eps * poly.Norm(v)
	for j, c := range v {
		if (j < low-s.posed.low || len(v)-j <= high-s.posed.high) && scalar.Abs(c) <= dust {
			v[j] = 0
		}
	}
}
