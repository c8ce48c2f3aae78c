package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
	"uvgcd/core/internal/work"
)

// cofactors proposes structures from the GCDs of a polynomial g in powers and its derivative.
// With v and w their cofactors, the distinct roots are those of v, and the
// multiplicities are w(z)/v'(z). This sees multiple roots whose clusters have run together.
type cofactors[T scalar.Number] struct {
	ws     *work.Space
	pair   problem.Problem[T] // g' and g
	engine sylvester.Graded[T]
	least  int    // below this degree rounding hides σ_min, and so the null vector
	out    []root // nil until reset

	// g's variable is x·2^-tilt in powers, x/(1 - x) for a Bernstein series, and ζ for a Chebyshev
	// series, whose palindrome g has each root twice.
	kind       basis.Kind
	tilt, gain int
	ends       [2]int // the multiplicities of a Bernstein series' roots at 0 and 1, which g lacks
}

// The Sylvester matrix has two columns for each distinct root, and a degree takes
// a few factorizations of its own. At this many roots that is 10 ms or so.
const mostDistinct = 80

func (c *cofactors[T]) reset(ws *work.Space, kind basis.Kind, g []T, weights []float64) {
	in := problem.Input[T]{Polys: [][]T{g}, Alone: true}
	if weights != nil {
		in.Weights = [][]float64{weights}
	}
	scaled := problem.Scale(ws, in)
	c.ws, c.kind, c.tilt, c.gain = ws, kind, scaled.Tilt, scaled.Gain
	c.pair, c.least, c.out = scaled.WithDerivative(&ws.Keep), 0, work.Raw[root](&ws.Keep, len(g)+2)
	c.engine.Reset(ws, &c.pair)
}

// fromCofactors returns the multiple roots of a structure of degree k, if it finds one that
// may be within a distance. They are valid until the next call. Where f has too many distinct
// roots, it looks only at the factor whose roots rounding may have scattered.
func (f *Finder[T]) fromCofactors(k int, distance float64) []root {
	defer f.ws.Temp.Release(f.ws.Temp.Mark())
	if f.n-k <= mostDistinct {
		if f.ofWhole.out == nil {
			f.resetWhole(distance)
		}
		return f.ofWhole.propose(k, math.Sqrt2*distance) // which is that of the pair
	}
	if f.ofLinked.out == nil {
		factor := basis.Expand[T](f.ws, basis.Power, f.clusters.linkedRoots(f.precision.Tol*f.unit), 0, f.peak).Hi
		if factor[0] == 0 || factor[len(factor)-1] == 0 { // an end has underflowed
			factor = []T{1}
		}
		f.ofLinked.reset(f.ws, basis.Power, factor, nil)
	}
	return f.ofLinked.propose(k, math.Inf(1))
}

func (f *Finder[T]) resetWhole(distance float64) {
	g, weights, ends := f.scaled.F.Data, f.scaled.Weight, [2]int{}
	switch f.kind {
	case basis.Chebyshev:
		g, weights = basis.Palindrome(&f.ws.Temp, g), basis.PalindromeWeights(&f.ws.Temp, weights)
	case basis.Bernstein:
		ends[0] = negligibleEnd(f.n, distance, func(j int) float64 { return scalar.Abs(g[j]) * weights[j] })
		ends[1] = negligibleEnd(f.n-ends[0], distance, func(j int) float64 { return scalar.Abs(g[f.n-j]) * weights[f.n-j] })
		g, weights = g[ends[0]:len(g)-ends[1]], weights[ends[0]:len(g)-ends[1]]
	}
	f.ofWhole.reset(f.ws, f.kind, g, weights)
	f.ofWhole.ends = ends
}

// negligibleEnd counts the first of n + 1 sizes that are together within a distance of 0, and far below the next.
func negligibleEnd(n int, distance float64, size func(j int) float64) (count int) {
	var sum float64
	for j := range n {
		if sum = math.Hypot(sum, size(j)); sum > distance {
			break
		}
		if size(j+1) > clarity.Gap*sum {
			count = j + 1
		}
	}
	return count
}

// propose returns the multiple roots that the cofactors give for a structure of degree k, if the
// pair may be within a distance of that.
func (c *cofactors[T]) propose(k int, distance float64) []root {
	multiple := c.out[:0]
	for x, m := range c.ends {
		if m > 1 {
			multiple = append(multiple, root{Z: complex(float64(x), 0), M: m})
		}
	}
	shared, most := k-repeats[T](multiple), c.pair.MaxDegree()
	if c.kind == basis.Chebyshev {
		shared *= 2
	}
	if shared < max(c.least, 1) || shared > most || c.kind != basis.Chebyshev && most-shared >= mostDistinct {
		return nil
	}
	if shared < most && c.engine.Level(shared+1) <= 1 {
		c.least = shared + 1
		return nil
	}
	if scalar.Ldexp(c.engine.Bound(shared), c.gain) > distance {
		return nil
	}
	x := poly.NewSet[T](&c.ws.Temp, c.pair.Layout(&c.ws.Temp, shared))
	c.engine.Cofactors(x)
	v, w := x.At(2), x.At(1)
	if !poly.AllFinite(v) {
		return nil
	}
	distinct, inG := c.rootsOf(v)
	ofV, ofW := basis.Evaluate(c.ws, basis.Power, v, nil, inG), basis.Evaluate(c.ws, basis.Power, w, nil, inG)
	for i, z := range inG {
		m := math.Round(real(scalar.Div(z*ofW[i].Value, ofV[i].Slope)) * math.Exp(ofW[i].LogScale-ofV[i].LogScale))
		if m > 1 && m <= float64(k+1) {
			multiple = append(multiple, root{Z: distinct[i], M: int(m)})
		}
	}
	degree := most + 1 + c.ends[0] + c.ends[1]
	if c.kind == basis.Chebyshev {
		degree /= 2
	}
	if repeats[T](multiple) != k || basis.Degree[T](multiple) > degree {
		return nil
	}
	return multiple
}

// rootsOf returns the roots of a factor of g that stand for all, as values of x and of g's own variable, in ws.Temp.
func (c *cofactors[T]) rootsOf(v []T) (xs, inG []complex128) {
	if c.kind == basis.Chebyshev {
		series := work.Raw[T](&c.ws.Temp, len(v)/2+1)
		basis.Fold(series, v)
		v = series
	}
	xs = basis.Roots(c.ws, &c.ws.Temp, c.kind, v)
	count, inG := 0, work.Raw[complex128](&c.ws.Temp, len(xs))
	for _, x := range xs {
		if scalar.IsComplex[T]() || imag(x) >= 0 {
			xs[count], inG[count] = scalar.Ldexp(x, c.tilt), c.kind.Variable(x)
			count++
		}
	}
	return xs[:count], inG[:count]
}
