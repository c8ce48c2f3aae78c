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

// cofactors proposes structures from the GCDs of f and f'. With v and w their
// cofactors, the distinct roots are those of v, and the multiplicities are
// w(z)/v'(z). This sees multiple roots whose clusters have run together.
type cofactors[T scalar.Number] struct {
	*data[T]
	single *problem.Problem[T]
	pair   problem.Problem[T] // (f', f)
	engine sylvester.Graded[T]
	blind  int    // up to this degree the bounds are lost in rounding
	out    []root // nil until the pair is needed
}

// The degrees from the top down to any that is tried take at most about so many
// multiply-adds together, which is under a second.
const affordable = 2e9

func (c *cofactors[T]) reset(d *data[T], single *problem.Problem[T]) {
	c.data, c.single, c.out = d, single, nil
}

// propose returns the multiple roots of a structure of degree k, if it finds one
// that may be within a distance. They are valid until the next call.
func (c *cofactors[T]) propose(k int, distance float64) []root {
	if c.out == nil {
		c.pair, c.out, c.blind = c.single.WithDerivative(&c.ws.Keep), work.Raw[root](&c.ws.Keep, len(c.f)), 0
		c.engine.Reset(c.ws, &c.pair)
	}
	if k < c.blind || sylvester.Cost(&c.pair, k)*float64(len(c.f)-k) > affordable {
		return nil
	}
	if c.engine.Level(k) <= 1 {
		c.blind = k
	}
	if c.engine.Bound(k) > math.Sqrt2*distance { // which is that of the pair
		return nil
	}
	mark := c.ws.Temp.Mark()
	defer c.ws.Temp.Release(mark)
	x := poly.NewSet[T](&c.ws.Temp, c.pair.Layout(&c.ws.Temp, k))
	c.engine.Cofactors(x)
	return c.multipleRoots(x.At(2), x.At(1), k)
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
