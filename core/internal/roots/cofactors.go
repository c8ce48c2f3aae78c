package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/sylvester"
	"uvgcd/core/internal/work"
)

// cofactors proposes structures from the GCDs of a polynomial and its derivative.
// With v and w their cofactors, the distinct roots are those of v, and the
// multiplicities are w(z)/v'(z). This sees multiple roots whose clusters have run together.
type cofactors[T scalar.Number] struct {
	ws     *work.Space
	pair   problem.Problem[T] // the derivative and the polynomial
	engine sylvester.Graded[T]
	blind  int    // up to this degree rounding hides σ_min, and so any lower degree's vector
	out    []root // nil until reset
}

// The Sylvester matrix has two columns for each distinct root, and a degree takes
// a few factorizations of its own. At this many roots that is 10 ms or so.
const mostDistinct = 80

func (c *cofactors[T]) reset(ws *work.Space, single *problem.Problem[T]) {
	c.ws, c.pair, c.blind, c.out = ws, single.WithDerivative(&ws.Keep), 0, work.Raw[root](&ws.Keep, single.F.Len(0))
	c.engine.Reset(ws, &c.pair)
}

// fromCofactors returns the multiple roots of a structure of degree k, if it finds
// one that may be within a distance. They are valid until the next call. Where f
// has too many distinct roots, or is a series, it looks only at the factor in powers
// whose roots may have been scattered.
func (f *Finder[T]) fromCofactors(k int, distance float64) []root {
	if f.n-k <= mostDistinct && f.kind == basis.Power {
		if f.ofWhole.out == nil {
			f.ofWhole.reset(f.ws, &f.scaled.Problem)
		}
		return f.ofWhole.propose(k, math.Sqrt2*distance) // which is that of the pair
	}
	if f.ofLinked.out == nil {
		mark := f.ws.Temp.Mark()
		factor := basis.Expand[T](f.ws, basis.Power, f.clusters.linkedRoots(f.precision.Tol*f.unit), 0, f.peak).Hi
		if factor[0] == 0 || factor[len(factor)-1] == 0 { // an end has underflowed
			factor = []T{1}
		}
		f.linked[0] = factor
		scaled := problem.Scale(f.ws, problem.Input[T]{Polys: f.linked[:], Alone: true})
		f.ofLinked.reset(f.ws, &scaled.Problem)
		f.linkedTilt = scaled.Tilt
		f.ws.Temp.Release(mark)
	}
	multiple := f.ofLinked.propose(k, math.Inf(1))
	for i, r := range multiple {
		multiple[i].Z = scalar.Ldexp(r.Z, f.linkedTilt)
	}
	return multiple
}

// propose returns the multiple roots that the cofactors of degree k give, if the
// pair may be within a distance of that degree.
func (c *cofactors[T]) propose(k int, distance float64) []root {
	if k < c.blind || k > c.pair.MaxDegree() || c.pair.MaxDegree()-k >= mostDistinct {
		return nil
	}
	if k < c.pair.MaxDegree() && c.engine.Level(k+1) <= 1 {
		c.blind = k + 1
		return nil
	}
	if c.engine.Bound(k) > distance {
		return nil
	}
	mark := c.ws.Temp.Mark()
	defer c.ws.Temp.Release(mark)
	x := poly.NewSet[T](&c.ws.Temp, c.pair.Layout(&c.ws.Temp, k))
	c.engine.Cofactors(x)
	v, w := x.At(2), x.At(1)
	if !poly.AllFinite(v) {
		return nil
	}
	distinct := basis.AppendSimple[T](c.out[:0], basis.Roots(c.ws, &c.ws.Temp, basis.Power, v), nil)
	ofV, ofW, multiple := sample(c.ws, basis.Power, distinct, v, nil), sample(c.ws, basis.Power, distinct, w, nil), c.out[:0]
	for i, r := range distinct {
		m := math.Round(real(scalar.Div(r.Z*ofW[i].Value, ofV[i].Slope)) * math.Exp(ofW[i].LogScale-ofV[i].LogScale))
		if m > 1 && m <= float64(k+1) {
			multiple = append(multiple, root{Z: r.Z, M: int(m)})
		}
	}
	if repeats[T](multiple) != k || basis.Degree[T](multiple) >= c.pair.F.Len(1) {
		return nil
	}
	return multiple
}
