package basis

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
)

// refinePalindrome refines a Chebyshev factor in the true norm. The data and the
// weights are palindromes, so Gauss-Newton's steps from a palindrome are too.
func (s *Solver[T]) refinePalindrome(start fit[T]) fit[T] {
	if start.u == nil {
		return start
	}
	defer s.ws.Keep.Release(s.ws.Keep.Mark())
	scaled := s.scaleImages()
	x := poly.NewSet[T](&s.ws.Keep, scaled.Layout(&s.ws.Keep, 2*start.degree))
	image, _ := embed(s.ws, Chebyshev, start.u, 0)
	copy(x.At(0), image)
	poly.Rescale(x.At(0))
	current := func() fit[T] {
		v := make([][]T, len(s.series))
		for i, m := range scaled.Members {
			v[m.Index] = shifted(slices.Clone(x.At(i+1)), -m.Shift)
		}
		return s.extractFit(x.At(0), v)
	}
	s.refiner.Reset(s.ws, &scaled.Problem, true)
	s.refiner.FitCofactors(x)
	before := current()
	s.refiner.Refine(x, refine.Goal{Tol: math.Inf(1)})
	return nearer(before, current())
}

// scaleImages returns the problem of the Chebyshev images in the true norm, in ws.Keep.
func (s *Solver[T]) scaleImages() problem.Scaled[T] {
	var in problem.Input[T]
	for _, p := range s.series {
		in.Polys, in.Weights = append(in.Polys, p.hi), append(in.Weights, p.weight)
	}
	return problem.Scale(s.ws, in)
}

// fromCheapestRoots returns a start of degree k, with no cofactors, for when the
// images' factor holds some root z without its 1/z. It picks among the roots of
// that factor and of the shortest series, by what each costs to make common.
func (s *Solver[T]) fromCheapestRoots(k int, uImage []T) fit[T] {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	d := deflation[T]{Solver: s, u: []T{1}}
	for _, p := range s.series {
		d.rest = append(d.rest, p.hi)
	}
	for _, image := range [][]T{uImage, s.shortest().hi} {
		image = slices.Clone(poly.Trim(image[poly.ZeroRoots(image):]))
		poly.Rescale(image)
		for _, z := range aberth.Roots(s.ws, &s.ws.Temp, image) {
			switch x := (z + 1/z) / 2; {
			case scalar.IsComplex[T]():
				d.singles = append(d.singles, d.price(x, z))
			case imag(z) > 0:
				d.pairs = append(d.pairs, d.price(x, z))
				fallthrough
			case imag(z) == 0:
				x = complex(real(x), 0)
				d.singles = append(d.singles, d.price(x, x+cmplx.Sqrt(x-1)*cmplx.Sqrt(x+1)))
			}
		}
	}
	for len(d.u) <= k {
		if (k+1-len(d.u))%2 == 1 || len(d.pairs) == 0 {
			d = d.take(false)
		} else if reals, pair := d.take(false).take(false), d.take(true); pair.cost < reals.cost {
			d = pair
		} else {
			d = reals
		}
	}
	if !poly.AllFinite(d.u) || d.u[k] == 0 {
		return none[T](k)
	}
	return fit[T]{degree: k, u: d.u}
}

// A deflation is a factor that grows by one root or conjugate pair at a time, and
// the images with it divided out. That shows how often a root is common.
type deflation[T scalar.Number] struct {
	*Solver[T]
	u              []T
	rest           [][]T
	cost           float64
	singles, pairs []candidate
}

// A candidate is a root, or one of a pair, and its cost when u had so many coefficients.
type candidate struct {
	x    complex128
	cost float64
	when int
}

// take returns the deflation with the cheapest single root, or pair, added. Costs
// mostly rise as roots are taken, so only the cheapest are brought up to date.
func (d deflation[T]) take(pair bool) deflation[T] {
	d.singles, d.pairs = slices.Clone(d.singles), slices.Clone(d.pairs)
	candidates := d.singles
	if pair {
		candidates = d.pairs
	}
	for {
		best := &candidates[0]
		for i := range candidates {
			if candidates[i].cost < best.cost {
				best = &candidates[i]
			}
		}
		re, im := real(best.x), imag(best.x)
		factor := []T{-scalar.New[T](re, im), 1}
		if pair {
			factor = []T{scalar.New[T](re*re+im*im+0.5, 0), scalar.New[T](-2*re, 0), 0.5}
		}
		poly.Rescale(factor)
		rest, cost := d.divide(factor)
		if best.when == len(d.u) {
			d.u, d.rest, d.cost = Multiply(d.ws, Chebyshev, d.u, factor), rest, math.Hypot(d.cost, cost)
			poly.Rescale(d.u)
			return d
		}
		best.cost, best.when = cost, len(d.u)
	}
}

// divide returns what is left of the images without a factor, and about the distance that this takes.
func (d deflation[T]) divide(factor []T) (rest [][]T, cost float64) {
	divisor, _ := embed(d.ws, Chebyshev, factor, 0)
	for i, image := range d.rest {
		rest = append(rest, make([]T, len(image)-len(divisor)+1))
		miss := division.Fit(d.ws, rest[i], image, divisor, slices.Repeat([]float64{1}, len(image)))
		cost = math.Hypot(cost, miss/poly.Norm(image)*d.series[i].size)
	}
	if math.IsNaN(cost) {
		return rest, math.Inf(1)
	}
	return rest, cost
}

// price returns a candidate at the cost of making z alone a root, which is a quick lower bound.
func (d deflation[T]) price(x, z complex128) candidate {
	if scalar.Abs(z) > 1 {
		z = 1 / z
	}
	c := candidate{x: x}
	for i, image := range d.rest {
		var value complex128
		var squares float64
		for _, a := range image {
			value, squares = value*z+scalar.Complex(a), squares*scalar.Abs2(z)+1
		}
		c.cost = math.Hypot(c.cost, scalar.Abs(value)/math.Sqrt(squares)/poly.Norm(image)*d.series[i].size)
		d.ws.Tick(10 * len(image))
	}
	return c
}
