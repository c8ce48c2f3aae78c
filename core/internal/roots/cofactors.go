package roots

import (
	"math"

	"uvgcd/core/internal/aberth"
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
// has too many distinct roots, it looks only at the factor that has those which
// rounding may have scattered.
func (f *Finder[T]) fromCofactors(k int, distance float64) []root {
	if len(f.f)-1-k <= mostDistinct {
		if f.ofWhole.out == nil {
			f.ofWhole.reset(f.ws, &f.scaled.Problem)
		}
		return f.ofWhole.propose(k, math.Sqrt2*distance) // which is that of the pair
	}
	if f.ofCrowd.out == nil {
		mark := f.ws.Temp.Mark()
		f.crowd[0] = expand[T](f.ws, f.clusters.crowd(f.precision.Tol*f.unit), f.peak).hi
		if len(poly.Trim(f.crowd[0])) < len(f.crowd[0]) || f.crowd[0][0] == 0 { // an end has underflowed
			f.crowd[0] = f.f[:1]
		}
		scaled := problem.Scale(f.ws, problem.Input[T]{Polys: f.crowd[:], Alone: true})
		f.ofCrowd.reset(f.ws, &scaled.Problem)
		f.crowdTilt = scaled.Tilt
		f.ws.Temp.Release(mark)
	}
	multiple := f.ofCrowd.propose(k, math.Inf(1))
	for i, r := range multiple {
		multiple[i].z = scalar.Ldexp(r.z, f.crowdTilt)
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
	if v[0] == 0 || v[len(v)-1] == 0 || !poly.AllFinite(v) {
		return nil
	}
	distinct := appendSimple[T](c.out[:0], aberth.Roots(c.ws, &c.ws.Temp, v), nil)
	ofV, ofW, multiple := sample(c.ws, distinct, v, nil), sample(c.ws, distinct, w, nil), c.out[:0]
	for i, r := range distinct {
		m := math.Round(real(scalar.Div(r.z*ofW[i].Value, ofV[i].Slope)) * math.Exp(ofW[i].LogScale-ofV[i].LogScale))
		if m > 1 && m <= float64(k+1) {
			multiple = append(multiple, root{z: r.z, m: int(m)})
		}
	}
	if repeats[T](multiple) != k || degree[T](multiple) >= c.pair.F.Len(1) {
		return nil
	}
	return multiple
}
