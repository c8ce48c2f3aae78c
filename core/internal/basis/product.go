package basis

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// measure returns the distance from the series to the best multiple of ∏(x - values[i])^multiplicities[i].
func (f *RootFinder[T]) measure(values []complex128, multiplicities []int) float64 {
	p, product := &f.series, f.expand(values, multiplicities)
	for len(product) < len(p.hi) { // to the given degree
		product = f.timesFactor(product, 0, -1)
	}
	direction, residual := make([]complex128, len(product)), make([]complex128, len(product))
	for j, c := range product {
		direction[j] = scalar.Scale(c.Round(), p.weight[j]/p.size)
	}
	shift := poly.Exponent(direction)
	norm := poly.Normalize(shifted(direction, -shift))
	var c, excess complex128
	for j, d := range direction {
		c += cmplx.Conj(d) * scalar.Complex(scalar.Scale(p.hi[j], p.weight[j]/p.size/norm))
	}
	for j, d := range direction {
		data := scalar.Wide{Hi: -scalar.Complex(p.hi[j]), Lo: -scalar.Complex(p.lo[j])}
		residual[j] = scalar.Scale(product[j].Ldexp(-shift).MulAdd(c, data).Round(), p.weight[j])
		excess += cmplx.Conj(d) * residual[j]
	}
	for j, d := range direction { // what the rounding of c added
		residual[j] -= excess * d
	}
	return poly.Norm(residual)
}

// expand returns the image of a multiple of ∏(x - values[i])^multiplicities[i],
// in twice the precision.
func (f *RootFinder[T]) expand(values []complex128, multiplicities []int) []scalar.Wide {
	// Leja's order is taken among the image's roots for Bernstein, and among the x for Chebyshev.
	order, copies := make([]complex128, len(values)), make(map[complex128][]complex128, len(values))
	for i, x := range values {
		if order[i] = x; f.kind == Bernstein && x != 1 {
			order[i] = x / (1 - x)
		}
		copies[order[i]] = append(copies[order[i]], slices.Repeat([]complex128{x}, multiplicities[i])...)
	}
	poly.Leja(f.ws, order, false)
	product := append(make([]scalar.Wide, 0, len(f.series.hi)), scalar.Wide{Hi: 1})
	for more := true; more; {
		more = false
		for _, key := range order {
			if left := copies[key]; len(left) > 0 {
				product, copies[key], more = f.timesFactor(product, 1, left[0]), left[1:], true
			}
		}
	}
	return product
}

// timesFactor multiplies an image, in place, by some multiple of that of slope·x - root.
func (f *RootFinder[T]) timesFactor(product []scalar.Wide, slope, root complex128) []scalar.Wide {
	var largest float64
	for _, c := range product {
		largest = max(largest, math.Abs(real(c.Hi)), math.Abs(imag(c.Hi)))
	}
	gain := f.kind.centre(len(product)) - scalar.Exponent(largest) - max(0, scalar.Exponent(root))
	slope, root = scalar.Ldexp(slope, gain), scalar.Ldexp(root, gain)
	product = append(product, make([]scalar.Wide, f.kind.stride())...)
	var below, further scalar.Wide
	for j, c := range product {
		if f.kind == Bernstein { // x and 1 are s and 1 + s
			product[j] = c.MulAdd(1, below).MulAdd(-root, below.MulAdd(slope, scalar.Wide{}))
		} else { // they are (1 + z²)/2 and z
			product[j] = c.MulAdd(1, further).MulAdd(slope/2, below.MulAdd(-root, scalar.Wide{}))
		}
		below, further = c, below
	}
	f.ws.Tick(150 * len(product))
	return product
}
