package basis

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A root is one of a series.
type root struct {
	x            complex128
	multiplicity int
	sensitivity  float64 // |dx| for each unit of distance
}

// lift maps the image's roots back and measures them. It reports whether they
// are those of a series, and either simple or within tol.
func (f *RootFinder[T]) lift(image roots.Result, tol float64) (r roots.Result, ok bool) {
	// The finder allows for rounding, and x is that much more sensitive to it near ±1.
	limit := f.floor()*float64(len(f.series.given)) + 2*image.Distance
	if tol < math.Inf(1) && f.series.stretch*tol >= image.Distance {
		limit = f.floor()*float64(len(f.series.given)) + tol
	}
	if f.kind == Bernstein {
		r = f.result(f.fromRatios(image))
		return r, r.Distance <= limit || !isMultiple(image)
	}
	found, ok := f.fromReciprocals(image)
	switch {
	case !ok:
		return r, false
	case !isMultiple(image):
		return f.result(found), true
	case !slices.ContainsFunc(found, func(z root) bool { return z.multiplicity > 1 }):
		return f.lift(f.simpleRoots(), tol) // a root near ±1 is no reason to move any
	}
	if r = f.result(found); r.Distance > limit {
		if found = f.refitSimple(found); found == nil {
			return r, false
		}
		r = f.result(found)
	}
	return r, r.Distance <= limit
}

// refitSimple replaces the simple roots of a Chebyshev series by those of its
// quotient by the multiple ones, or returns nil. Where they are ill-conditioned,
// those of the image need not be reciprocal enough to multiply out again.
func (f *RootFinder[T]) refitSimple(found []root) []root {
	found = slices.DeleteFunc(found, func(z root) bool { return z.multiplicity == 1 })
	hi, lo, _ := f.quotient(found)
	if len(hi) == 1 {
		return found
	}
	if hi[0] == 0 || !poly.AllFinite(hi) {
		return nil
	}
	zs := make([]complex128, len(hi)-1)
	aberth.Solve(f.ws, zs, nil, hi, lo, nil)
	simple, ok := f.fromReciprocals(f.priced(zs))
	if !ok {
		return nil
	}
	return append(found, simple...)
}

// quotient returns the image of a multiple of a Chebyshev series' best quotient by
// some roots, and the distance of having them. It can be far larger than the series,
// so it is kept in twice the precision, as hi + lo.
func (f *RootFinder[T]) quotient(by []root) (hi, lo []T, distance float64) {
	var values []complex128
	var multiplicities []int
	for _, z := range by {
		values, multiplicities = append(values, z.x), append(multiplicities, z.multiplicity)
	}
	var divisor, rest []T
	for _, c := range f.expand(values, multiplicities) {
		divisor, rest = append(divisor, scalar.New[T](real(c.Hi), imag(c.Hi))), append(rest, scalar.New[T](real(c.Lo), imag(c.Lo)))
	}
	e := poly.Exponent(f.series.hi)
	image, weight := shifted(slices.Clone(f.series.hi), -e), shifted(slices.Clone(f.image.Weights[0]), e)
	divide := func(p []T) []T {
		v := make([]T, len(p)-len(divisor)+1)
		distance = division.Fit(f.ws, v, p, divisor, weight)
		v, _ = embed(f.ws, Chebyshev, extract(f.ws, Chebyshev, v, 0), 0)
		return v
	}
	hi, excess := divide(image), make([]T, len(image))
	poly.Residual(f.ws, excess, divisor, hi, image)
	poly.AddProduct(f.ws, excess, rest, hi)
	lo = divide(excess)
	his, los := scalar.Doubles(hi), scalar.Doubles(lo)
	for j := range his {
		his[j], los[j] = scalar.TwoSum(his[j], -los[j])
	}
	return hi, lo, distance
}

// rootsOf is the inverse of result, for a Chebyshev series.
func rootsOf(r roots.Result) (found []root) {
	for i, x := range r.Values {
		found = append(found, root{x, r.Multiplicities[i], r.Conditions[i] * max(1, cmplx.Abs(x))})
	}
	return found
}

// result sorts and measures roots.
func (f *RootFinder[T]) result(found []root) (r roots.Result) {
	slices.SortFunc(found, func(a, b root) int { return aberth.Compare(a.x, b.x) })
	for _, z := range found {
		condition := z.sensitivity * f.series.stretch / max(1, cmplx.Abs(z.x))
		if !(condition < math.MaxFloat64) {
			condition = math.MaxFloat64
		}
		r.Condition = max(r.Condition, condition)
		if last := len(r.Values) - 1; last >= 0 && r.Values[last] == z.x {
			r.Multiplicities[last] += z.multiplicity
			continue
		}
		r.Values, r.Multiplicities = append(r.Values, z.x+0), append(r.Multiplicities, z.multiplicity)
		r.Conditions = append(r.Conditions, condition)
	}
	if !poly.AllFinite(r.Values) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	if r.Distance = f.measure(r.Values, r.Multiplicities); !scalar.IsFinite(r.Distance) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return r
}

// fromRatios returns the roots x = s/(1 + s) of a Bernstein series. An s of -1 is none.
func (f *RootFinder[T]) fromRatios(image roots.Result) (found []root) {
	atEnds := []int{f.ends.low, f.ends.high}
	if f.mirrored {
		slices.Reverse(atEnds)
	}
	for x, m := range atEnds {
		if m > 0 {
			found = append(found, root{x: complex(float64(x), 0), multiplicity: m})
		}
	}
	for i, s := range image.Values {
		if s == -1 {
			continue
		}
		x, rest := scalar.Div(s, 1+s), scalar.Div(1, 1+s)
		if f.mirrored {
			x, rest = rest, x
		}
		found = append(found, root{x, image.Multiplicities[i], image.Conditions[i] * cmplx.Abs(x) * cmplx.Abs(rest)})
	}
	return found
}

// fromReciprocals returns the roots x = (z + 1/z)/2 of a Chebyshev series. It
// matches each z with its 1/z, which at ±1 is z itself, and reports whether it
// could. Simple roots always match, and those of real data stay symmetric.
func (f *RootFinder[T]) fromReciprocals(image roots.Result) (found []root, ok bool) {
	zs, ms, isReal := image.Values, image.Multiplicities, !scalar.IsComplex[T]()
	taken := make([]bool, len(zs))
	takeConjugate := func(z complex128) {
		for j, other := range zs {
			if !taken[j] && other == cmplx.Conj(z) {
				taken[j] = true
				return
			}
		}
	}
	level, multiple := image.Distance+problem.FloorRoundings*scalar.Eps*f.series.size, isMultiple(image)
	for i, z := range zs {
		if taken[i] {
			continue
		}
		mate, least := -1, math.Inf(1)
		for j := i + ms[i]%2; j < len(zs); j++ {
			if taken[j] || ms[j] != ms[i] || isReal && ((imag(z) == 0) != (imag(zs[j]) == 0) || j == i && imag(z) != 0) {
				continue
			}
			if miss := scalar.Abs2(z*zs[j] - 1); miss < least || mate < 0 {
				mate, least = j, miss
			}
		}
		f.ws.Tick(10 * len(zs))
		if mate < 0 || multiple && !(math.Sqrt(least) <= (image.Conditions[i]+image.Conditions[mate])*level) {
			return nil, false
		}
		taken[i], taken[mate] = true, true
		if mate == i {
			found = append(found, root{complex(math.Copysign(1, real(z)), 0), ms[i] / 2, image.Conditions[i]})
			continue
		}
		w := zs[mate]
		next := root{(z+1/z)/4 + (w+1/w)/4, ms[i], image.Conditions[i] * cmplx.Abs(z-1/z) / 2}
		if isReal && (imag(z) == 0 || w == cmplx.Conj(z)) {
			next.x = complex(real(next.x), 0)
		} else if isReal {
			takeConjugate(z)
			takeConjugate(w)
			found = append(found, root{cmplx.Conj(next.x), next.multiplicity, next.sensitivity})
		}
		found = append(found, next)
	}
	return found, true
}
