package pseudozero

import (
	"math"
	"slices"
	"sort"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// While a change of two polynomials f and g is smaller than they are all round a
// circle, no root crosses it (Rouché). If the circle holds more roots of f than
// of g, that surplus cannot be common. So the degree of a common factor is at
// most that of f less the surpluses of any circles that share no root.

// A tree is the clusters of the roots of f and g, each with a circle round it.
type tree []disc

type disc struct {
	parent, surplus int
	holds           float64 // no root crosses its circle within this distance
}

// surplus returns the most roots of f that are proven not to be common within a distance.
func (t tree) surplus(ws *work.Space, distance float64) (most int) {
	mark := ws.Temp.Mark()
	inner := work.Make[int](&ws.Temp, len(t))
	for i, d := range t {
		most = inner[i]
		if d.holds > distance {
			most = max(most, d.surplus)
		}
		inner[d.parent] += most
	}
	ws.Temp.Release(mark)
	return most
}

// Top returns the highest degree up to limit that a common factor can have within a distance.
func (r *Roots[T]) Top(limit int, distance float64) int {
	if len(r.trees) == 0 {
		if len(r.of) > 0 && len(r.of) < r.p.F.Count() && r.p.Basis.Algebra() == basis.Power {
			r.trees = append(r.trees, r.smallCircles())
		}
		for other := 1; other < len(r.of); other++ {
			r.trees = append(r.trees, r.grow(other))
		}
	}
	most := 0
	for _, t := range r.trees {
		most = max(most, t.surplus(r.ws, distance))
	}
	return min(limit, r.p.MaxDegree()-most)
}

// Bound returns a distance within which no common factor has degree k or more.
func (r *Roots[T]) Bound(k int) float64 {
	// Positive doubles are ordered as their leading bits are.
	at := func(bits int) float64 { return math.Float64frombits(uint64(bits) << 44) }
	return at(max(0, sort.Search(0x7ff<<8, func(bits int) bool { return r.Top(k, at(bits)) >= k })-1))
}

// Squared gaps, and a product of two, must stay in range.
const widestRoot = 1e60

// grow returns the tree of the first polynomial and another, in ws.Keep.
func (r *Roots[T]) grow(other int) tree {
	ws, temp, n := r.ws, &r.ws.Temp, len(r.of[0])
	mark := temp.Mark()
	defer temp.Release(mark)
	points := append(append(work.Raw[complex128](temp, n+len(r.of[other]))[:0], r.of[0]...), r.of[other]...)
	if slices.ContainsFunc(points, func(z complex128) bool { return !(r.size(z) < widestRoot && r.size(z) > 1/widestRoot) }) {
		return nil
	}
	sides := [2]side{r.side(0, points[:n]), r.side(other, points[n:])}
	nodes := clusters(ws, points)
	t, ordered := work.Make[disc](&ws.Keep, len(nodes)), work.Raw[complex128](temp, len(points))
	for i, z := range points {
		ordered[nodes[i].first], t[i].surplus = z, 1
		if i >= n {
			t[i].surplus = -1
		}
	}
	owners, rims := work.Raw[int](temp, len(nodes))[:0], work.Raw[complex128](temp, len(nodes))[:0]
	lows, gaps := work.Raw[[2]float64](temp, len(nodes))[:0], work.Raw[float64](temp, len(points))
	for i, c := range nodes[:len(nodes)-1] {
		t[i].parent = c.parent
		t[c.parent].surplus += t[i].surplus
		if t[i].surplus <= 0 || nodes[c.parent].link <= c.link {
			continue
		}
		if centre, radius := encircle(ws, gaps, ordered[c.first:][:c.size], points); radius > 0 {
			owners, rims = append(owners, i), append(rims, r.p.Basis.Rim(centre, radius))
			lows = append(lows, [2]float64{sides[0].logLeast(gaps[:n], radius), sides[1].logLeast(gaps[n:], radius)})
		}
	}
	ofF, ofG := sample(ws, r.p, r.scales, 0, rims), sample(ws, r.p, r.scales, other, rims)
	for j, i := range owners {
		t[i].holds = min(math.Exp(lows[j][0]-ofF[j].LogScale-math.Log(ofF[j].Reach)), math.Exp(lows[j][1]-ofG[j].LogScale-math.Log(ofG[j].Reach)))
	}
	return t
}

// encircle returns a circle that holds just the members among the points, or the
// radius 0. It sets gaps to the points' distances from the centre.
func encircle(ws *work.Space, gaps []float64, members, points []complex128) (centre complex128, radius float64) {
	for _, z := range members {
		centre += scalar.Scale(z, 1/float64(len(members)))
	}
	var inner, reciprocals float64
	for _, z := range members {
		inner = max(inner, math.Sqrt(scalar.Abs2(z-centre)))
	}
	outer, inside := math.Inf(1), 0
	for j, z := range points {
		d := math.Sqrt(scalar.Abs2(z - centre))
		gaps[j] = d
		if d > inner {
			reciprocals += 1 / (d - inner)
			if d < outer {
				outer = d
			}
		} else if inside++; inside > len(members) {
			return centre, 0
		}
	}
	ws.Tick(40 * len(points))
	// The product of the circle's distances from the points is largest about here.
	return centre, inner + min((outer-inner)/2, float64(len(members))/reciprocals)
}

// A side is a polynomial as lead·∏(x - z_j)·(1 + Σ W_j/(x - z_j)), which holds
// exactly for any distinct z_j and their Weierstrass corrections W_j.
type side struct {
	logLead     float64
	corrections []float64 // at least the |W_j|
}

// side makes the roots distinct, and returns polynomial i on them, in ws.Temp.
func (r *Roots[T]) side(i int, roots []complex128) side {
	f := r.p.F.At(i)
	s := side{basis.LogLead(r.p.Basis, f), work.Raw[float64](&r.ws.Temp, len(roots))}
	for j := range roots {
		for slices.Contains(roots[:j], roots[j]) {
			roots[j] += scalar.Scale(r.p.Basis.Algebra().Unit(roots[j]), 0x1p-40)
		}
	}
	size := r.termSum(i)
	for j, at := range sample(r.ws, r.p, r.scales, i, roots) {
		product := logProduct{value: 1}
		for l, z := range roots {
			if l != j {
				product.times(scalar.Abs2(z - roots[j]))
			}
		}
		residual := scalar.Abs(at.Value) + float64(len(f))*scalar.Eps*scalar.Eps*size*at.Reach // with the error of Horner's rule
		if r.p.Basis == basis.Chebyshev {                                                      // and that of the point, which passes through ζ
			residual += 8 * scalar.Eps * scalar.Abs(at.Slope)
		}
		s.corrections[j] = math.Exp(math.Log(residual) + at.LogScale - s.logLead - product.log()/2)
		r.ws.Tick(10 * len(roots))
	}
	return s
}

// logLeast returns the logarithm of a lower bound on the polynomial round a circle,
// given its roots' distances from the centre. It is NaN if there is none.
func (s side) logLeast(gaps []float64, radius float64) float64 {
	product, doubt := logProduct{value: 1}, 0.0
	for j, d := range gaps {
		d = math.Abs(d - radius)
		product.times(d)
		doubt += s.corrections[j] / d
	}
	return s.logLead + product.log() + math.Log(1-doubt)
}

// A logProduct multiplies positive numbers, and takes a logarithm only when it must.
type logProduct struct{ value, logs float64 }

func (p *logProduct) times(x float64) {
	p.value *= x
	if p.value > widestRoot || p.value < 1/widestRoot {
		p.value, p.logs = 1, p.log()
	}
}

func (p *logProduct) log() float64 { return p.logs + math.Log(p.value) }
