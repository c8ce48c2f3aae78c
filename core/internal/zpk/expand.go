package zpk

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Expand returns gain·∏(x - roots[i]), multiplied out in twice the precision, unless that
// lies beyond the range of doubles. For a real T the roots come in conjugate pairs.
func Expand[T scalar.Number](ws *work.Space, roots []complex128, gain T) (f []T, fits bool) {
	defer ws.Temp.Release(ws.Temp.Mark())
	var listed []basis.Root
	for _, z := range roots {
		if z == 0 {
			f = append(f, 0)
		} else if scalar.IsComplex[T]() || imag(z) >= 0 {
			listed = append(listed, basis.Root{Z: z, M: 1})
		}
	}
	const peak = 500
	product, zeros := basis.Expand[T](ws, basis.Power, listed, 0, peak).Hi, len(f)
	lead, unit := product[len(product)-1], scalar.Exponent(gain)
	for _, c := range product {
		c *= scalar.Ldexp(gain, -unit)
		f = append(f, scalar.Ldexp(c, unit-scalar.Exponent(lead)+scalar.Exponent(1.0))+0)
	}
	return f, lead != 0 && f[zeros] != 0 && poly.AllFinite(f)
}
