package roots

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// distance returns the distance from f to the best multiple of ∏(x - z)^m.
func (d *data[T]) distance(roots []root) float64 {
	mark := d.ws.Temp.Mark()
	defer d.ws.Temp.Release(mark)
	g := basis.Expand[T](d.ws, d.kind, roots, d.elevation, d.peak)
	var along, excess T
	var square float64
	for j, hi := range g.Hi {
		hi = scalar.Scale(hi, d.weight[j])
		along += scalar.Conj(hi) * scalar.Scale(d.f[j], d.weight[j])
		square += scalar.Real(scalar.Conj(hi) * hi) // rounded alike, so that an exact product has the distance 0
	}
	re, im := scalar.Parts(along)
	c := scalar.New[T](re/square, im/square)
	for j, hi := range g.Hi {
		g.Hi[j], g.Lo[j] = scalar.Scale(hi, d.weight[j]), scalar.Scale(mulSub(c, hi, d.f[j])+c*g.Lo[j], d.weight[j])
		excess += scalar.Conj(g.Hi[j]) * g.Lo[j] // what the rounding of c added
	}
	excess = scalar.Scale(excess, 1/square)
	var sum float64
	for j, residual := range g.Lo {
		g.Lo[j] = residual - excess*g.Hi[j]
		sum += scalar.Abs2(g.Lo[j])
	}
	switch {
	case !scalar.IsFinite(square + sum):
		return math.Inf(1)
	case sum < 0x1p-900:
		return poly.Norm(g.Lo)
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
