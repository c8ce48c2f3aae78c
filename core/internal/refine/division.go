package refine

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// StartFactor sets the u of x from the cofactors, well enough to start from: by
// FitFactor, unless long division does as well.
func (r *Refiner[T]) StartFactor(x poly.Set[T]) {
	if !r.squarable || !r.divide(&x) {
		r.FitFactor(x)
	}
}

// divide sets a short u by long division, and reports whether the products then
// fit so well that least squares has nothing to add to the start. Errors grow with
// every coefficient, so each half comes from its own end, and by the cofactor that
// is largest there.
func (r *Refiner[T]) divide(x *poly.Set[T]) bool {
	u, f := x.At(0), &r.p.F
	if len(u) > kernel.Short {
		return false
	}
	var low, high int
	var lowShare, highShare float64
	for i := range f.Count() {
		v := x.At(i + 1)
		squares := kernel.Squares(v)
		if share := scalar.Abs2(v[0]) / squares; share > lowShare {
			low, lowShare = i, share
		}
		if share := scalar.Abs2(v[len(v)-1]) / squares; share > highShare {
			high, highShare = i, share
		}
	}
	half, top := len(u)/2, f.At(high)
	quotientFromBelow(u[:half], f.At(low), x.At(low+1))
	quotientFromAbove(u[half:], top[len(top)-len(u)+half:], x.At(high+1))

	mark := r.ws.Temp.Mark()
	misfit := work.Raw[T](&r.ws.Temp, len(f.Data))
	kernel.Scale(scalar.Doubles(misfit), -1, scalar.Doubles(f.Data))
	for i := range f.Count() {
		kernel.ShortProduct(poly.Part(misfit, f.Offsets, i), u, x.At(i+1))
	}
	distance := poly.WeightedNorm(misfit, r.weight)
	r.ws.Temp.Release(mark)
	return distance < settledStep*r.p.Unit
}

// quotientFromBelow sets u to the lowest coefficients of f/v.
func quotientFromBelow[T scalar.Number](u, f, v []T) {
	inverse := 1 / v[0]
	for j := range u {
		rest := f[j]
		for i := 1; i <= j && i < len(v); i++ {
			rest -= v[i] * u[j-i]
		}
		u[j] = rest * inverse
	}
}

// quotientFromAbove sets u to the highest coefficients of f/v, given as many of f's.
func quotientFromAbove[T scalar.Number](u, f, v []T) {
	last := len(v) - 1
	inverse := 1 / v[last]
	for j := len(u) - 1; j >= 0; j-- {
		rest := f[j]
		for i := 1; j+i < len(u) && i <= last; i++ {
			rest -= v[last-i] * u[j+i]
		}
		u[j] = rest * inverse
	}
}
