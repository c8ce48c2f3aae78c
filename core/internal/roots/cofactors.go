package roots

import (
	"math"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/refine"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// cofactors proposes structures from the GCDs of f and f'. With v and w their
// cofactors, the distinct roots are those of v, and the multiplicities are
// w(z)/v'(z). This sees multiple roots whose clusters have run together.
type cofactors[T scalar.Number] struct {
	*data[T]
	single *problem.Problem[T]
	pair   problem.Problem[T] // (f', f)
	search search.Search[T]
	blind  int    // up to this degree the bounds are lost in rounding
	out    []root // nil until the pair is needed
}

// The cofactors are a singular vector, which means something only if the next
// singular value is this much greater.
const cliff = 4

func (c *cofactors[T]) reset(d *data[T], single *problem.Problem[T]) {
	c.data, c.single, c.out = d, single, nil
}

// propose returns the multiple roots of a structure of degree k, if it finds one
// that may be within a distance. They are valid until the next call.
func (c *cofactors[T]) propose(k int, distance float64) []root {
	if c.out == nil {
		c.pair, c.out, c.blind = c.single.WithDerivative(&c.ws.Keep), work.Raw[root](&c.ws.Keep, len(c.f)), 0
		c.search.Reset(c.ws, &c.pair, refine.Goal{})
	}
	if k < c.blind {
		return nil
	}
	reach := math.Sqrt2 * distance // of the pair
	bound := c.search.LowerBound(k, reach)
	if bound == 0 {
		c.blind = k
	}
	if bound > reach || !c.search.Excludes(k+1, cliff*bound) {
		return nil
	}
	fit := c.search.Direct(k)
	if math.IsInf(fit.Distance, 1) {
		return nil
	}
	mark := c.ws.Temp.Mark()
	defer c.ws.Temp.Release(mark)
	return c.multipleRoots(fit.X.At(2), fit.X.At(1), k)
}

// multipleRoots returns those that the cofactors give, if their degree is k.
func (c *cofactors[T]) multipleRoots(v, w []T, k int) []root {
	if v[0] == 0 || v[len(v)-1] == 0 || !poly.AllFinite(v) {
		return nil
	}
	distinct := appendSimple[T](c.out[:0], aberth.Roots(c.ws, &c.ws.Temp, v))
	ofV, ofW, multiple := sample(c.ws, distinct, v, nil), sample(c.ws, distinct, w, nil), c.out[:0]
	for i, r := range distinct {
		m := math.Round(real(scalar.Div(r.z*ofW[i].Value, ofV[i].Slope)) * math.Exp(ofW[i].LogScale-ofV[i].LogScale))
		if m > 1 && m < float64(len(c.f)) {
			multiple, k = append(multiple, root{z: r.z, m: int(m)}), k-(int(m)-1)*copies[T](r.z)
		}
	}
	if k != 0 {
		return nil
	}
	return multiple
}
