package roots

import (
	"math"
	"slices"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A wide is a polynomial in twice the precision, hi + lo.
type wide[T scalar.Number] struct{ hi, lo []T }

// Up to this degree, factors in any order cancel by at most 2^degree, which
// twice the precision has to spare.
const anyOrder = 24

// expand returns a power of two times ∏(x - z)^m over some roots, in ws.Temp.
// Its coefficients' sizes add up to about 2^peak.
func expand[T scalar.Number](ws *work.Space, roots []root, peak int) wide[T] {
	n := degree[T](roots)
	out := wide[T]{work.Raw[T](&ws.Temp, n+1), work.Raw[T](&ws.Temp, n+1)}
	mark := ws.Temp.Mark()
	if n > anyOrder {
		roots = inLejaOrder[T](ws, roots)
	}
	plane := kernel.Lanes + kernel.Pad[float64](n+1)
	size := 2 * scalar.Width[T]() * plane
	planes := work.Make[float64](&ws.Temp, 2*size)
	p := product[T]{now: planes[:size], next: planes[size:], plane: plane, exponent: top}
	p.now[kernel.Lanes] = scalar.Ldexp(1.0, top)
	for round := 0; p.degree < n && round < n; round++ { // copies of one root in a row would cancel heavily
		for _, r := range roots {
			if r.m > round {
				p.multiply(r.z)
				ws.Tick(10 * p.degree)
			}
		}
	}
	hi, lo, width := scalar.Doubles(out.hi), scalar.Doubles(out.lo), scalar.Width[T]()
	gain := scalar.Ldexp(1.0, peak-p.exponent)
	for i := range hi {
		at := i%width*plane + kernel.Lanes + i/width
		hi[i], lo[i] = scalar.TwoSum(p.now[at]*gain, p.now[size/2+at]*gain)
	}
	ws.Temp.Release(mark)
	return out
}

func inLejaOrder[T scalar.Number](ws *work.Space, roots []root) []root {
	points, multiple := work.Raw[complex128](&ws.Temp, len(roots)), work.Raw[root](&ws.Temp, len(roots))[:0]
	for i, r := range roots {
		if points[i] = r.z; r.m > 1 {
			multiple = append(multiple, r)
		}
	}
	poly.Leja(ws, points, !scalar.IsComplex[T]())
	ordered := work.Raw[root](&ws.Temp, len(roots))
	for i, z := range points {
		ordered[i] = root{z: z, m: 1}
		if at := slices.IndexFunc(multiple, func(r root) bool { return r.z == z }); at >= 0 {
			ordered[i].m = multiple[at].m
			multiple = slices.Delete(multiple, at, at+1)
		}
	}
	return ordered
}

// A product's size is kept within 2^±slip of 2^top, to leave room below it and
// for a factor of size 2^slip.
const top, slip = 950, 30

// A product is a polynomial in the making. Its planes are the real parts, any
// imaginary ones, and then the low parts of these, each after a vector of zeros.
type product[T scalar.Number] struct {
	now, next     []float64
	plane, degree int
	exponent      int // of the sum of the coefficients' sizes
}

// multiply multiplies p by a multiple of x - z, and for real data of x - conj(z) too.
func (p *product[T]) multiply(z complex128) {
	p.degree += copies[T](z)
	e := 0
	if size := scalar.Abs2(z); !(size > 1.0/(1<<slip) && size < 1<<slip) {
		e = scalar.Exponent(z)
	}
	const first = kernel.Lanes
	toLo, count := len(p.now)/2, p.degree+1
	var size float64
	if paired[T](z) {
		// |z|² may be out of range, and then the factor is raised until both its ends are in it.
		growth := max(0, 2*max(e, -e)-(top-slip))
		y, shift := scalar.Ldexp(z, -e), growth-2*max(e, 0)
		p.makeRoom(growth)
		re, e1 := scalar.TwoProduct(real(y), real(y))
		im, e2 := scalar.TwoProduct(imag(y), imag(y))
		square, e3 := scalar.TwoSum(re, im)
		factor := kernel.Combination{
			AHi: scalar.Ldexp(square, 2*e+shift), ALo: scalar.Ldexp(e1+e2+e3, 2*e+shift),
			B: scalar.Ldexp(-2*real(y), e+shift), Power: scalar.Ldexp(1.0, shift),
		}
		size = factor.Twice(p.next[first:], p.now[first:], p.now[first-1:], p.now[first-2:], toLo, count)
	} else {
		y, shift := scalar.Ldexp(z, -max(e, 0)), -max(e, 0)
		p.makeRoom(0)
		factor := kernel.Combination{AHi: -real(y), B: imag(y), Power: scalar.Ldexp(1.0, shift)}
		for part := range scalar.Width[T]() {
			own, other := first+part*p.plane, first+(scalar.Width[T]()-1-part)*p.plane
			size += factor.Twice(p.next[own:], p.now[own:], p.now[other:], p.now[own-1:], toLo, count)
			factor.B = -factor.B
		}
	}
	p.now, p.next, p.exponent = p.next, p.now, int(math.Float64bits(size)>>52)-1022
}

// makeRoom rescales p, if need be, for a factor of size 2^growth.
func (p *product[T]) makeRoom(growth int) {
	drift := top - growth - p.exponent
	if -slip <= drift && drift <= slip {
		return
	}
	for i, c := range p.now {
		p.now[i] = scalar.Ldexp(c, drift)
	}
}

// distance returns the distance from f to the best multiple of ∏(x - z)^m.
func (d *data[T]) distance(roots []root) float64 {
	mark := d.ws.Temp.Mark()
	defer d.ws.Temp.Release(mark)
	g := expand[T](d.ws, roots, d.peak)
	var along, excess T
	var square float64
	for j, hi := range g.hi {
		hi = scalar.Scale(hi, d.weight[j])
		along += scalar.Conj(hi) * scalar.Scale(d.f[j], d.weight[j])
		square += scalar.Real(scalar.Conj(hi) * hi) // rounded alike, so that an exact product has the distance 0
	}
	re, im := scalar.Parts(along)
	c := scalar.New[T](re/square, im/square)
	for j, hi := range g.hi {
		g.hi[j], g.lo[j] = scalar.Scale(hi, d.weight[j]), scalar.Scale(mulSub(c, hi, d.f[j])+c*g.lo[j], d.weight[j])
		excess += scalar.Conj(g.hi[j]) * g.lo[j] // what the rounding of c added
	}
	excess = scalar.Scale(excess, 1/square)
	var sum float64
	for j, residual := range g.lo {
		g.lo[j] = residual - excess*g.hi[j]
		sum += scalar.Abs2(g.lo[j])
	}
	switch {
	case !scalar.IsFinite(square + sum):
		return math.Inf(1)
	case sum < 0x1p-900:
		return poly.Norm(g.lo)
	}
	return math.Sqrt(sum)
}

// mulSub returns a·b - c, rounded about once.
func mulSub[T scalar.Number](a, b, c T) T {
	if !scalar.IsComplex[T]() {
		return scalar.New[T](math.FMA(scalar.Real(a), scalar.Real(b), -scalar.Real(c)), 0)
	}
	z := scalar.Wide{Hi: scalar.Complex(a)}.MulAdd(scalar.Complex(b), scalar.Wide{Hi: -scalar.Complex(c)}).Round()
	return scalar.New[T](real(z), imag(z))
}
