package exact

import (
	"math"
	"math/big"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// isDouble reports whether x has at most 53 bits, in one word.
func isDouble(x *big.Int) bool { return len(x.Bits()) == 1 && uint64(x.Bits()[0]) < 1<<53 }

// nearest returns the double nearest num/den·2^shift, with ties to even.
func nearest(num, den *big.Int, shift int) float64 {
	if num.Sign() == 0 {
		return 0
	}
	if shift == 0 && isDouble(num) && isDouble(den) {
		return float64(num.Int64()) / float64(den.Int64())
	}
	// The quotient gets at least 60 bits, and a last one that is set if it is inexact.
	up := 61 + den.BitLen() - num.BitLen()
	top, bottom := new(big.Int).Lsh(num, uint(max(up, 0))), new(big.Int).Lsh(den, uint(max(-up, 0)))
	quotient, rest := top.QuoRem(top, bottom, new(big.Int))
	leading := 2 * quotient.Int64()
	if rest.Sign() != 0 {
		leading += int64(quotient.Sign())
	}
	x := new(big.Float).SetInt64(leading)
	rounded, _ := x.SetMantExp(x, min(max(shift-up-1, -2000), 2000)).Float64()
	return rounded + 0
}

// Round sets dst to the doubles nearest f·2^shift, and reports whether they are all
// finite and neither the lowest nor the highest nonzero coefficient came out below least.
// For a real T, f must be real.
func Round[T scalar.Number](ws *Space, dst []T, f Poly, shift int, least float64) (fits bool) {
	dst = dst[:len(f.Re)]
	clear(dst)
	den, doubles, width := f.den(), scalar.Doubles(dst), scalar.Width[T]()
	for p, part := range f.parts() {
		for j := range part {
			doubles[j*width+p] = nearest(&part[j], den, shift)
			ws.Tick(20 * (len(part[j].Bits()) + len(den.Bits())))
		}
	}
	return f.IsZero() || poly.AllFinite(dst) && scalar.Abs(dst[f.ZeroRoots()]) >= least && scalar.Abs(dst[f.Degree()]) >= least
}

// balance returns the k that keeps u·2^k and the v·2^-k furthest from both ends
// of the range of doubles. Overflow is avoided first.
func balance(u Poly, vs []Poly) int {
	const top, bottom = 1022, -1020
	// The exponents, within 1, of the smaller end coefficient and of the largest.
	extent := func(f Poly) (lo, hi int) {
		return min(f.bitsAt(f.ZeroRoots()), f.bitsAt(f.Degree())) - f.den().BitLen(), f.height() - f.den().BitLen()
	}
	lo, hi := extent(u)
	least, most, softLeast, softMost := math.MinInt32, top-hi, bottom-lo, math.MaxInt32
	for _, v := range vs {
		if !v.IsZero() {
			lo, hi = extent(v)
			least, softMost = max(least, hi-top), min(softMost, lo-bottom)
		}
	}
	return max(least, min(most, (max(least, softLeast)+min(most, softMost))/2))
}

// A RangeError names a result that lies beyond the range of doubles.
type RangeError string

func (e RangeError) Error() string { return string(e) + " lies beyond the range of double precision" }

// OutOfRange aborts with one.
func OutOfRange(what string) { panic(work.Abort{Err: RangeError(what)}) }

// Rounded returns the doubles nearest f, which may not overflow, or lose a root by underflow at an end.
func Rounded[T scalar.Number](ws *Space, f Poly) []T {
	g := make([]T, f.Degree()+1)
	if !Round(ws, g, f, 0, math.SmallestNonzeroFloat64) {
		OutOfRange("the exact result")
	}
	return g
}

// RoundedRatios rounds numerators and their denominator, which is last, once that is monic.
func RoundedRatios[T scalar.Number](ws *Space, polys []Poly) [][]T {
	ratios := make([][]T, len(polys))
	for i, f := range polys {
		if ratios[i] = []T{0}; !f.IsZero() {
			ratios[i] = Rounded[T](ws, f.Over(ws, polys[len(polys)-1]))
		}
	}
	return ratios
}

// Values returns those of some roots, which must be in range, and their multiplicities.
func Values(roots []Root) (values []complex128, multiplicities []int) {
	values, multiplicities = make([]complex128, len(roots)), make([]int, len(roots))
	for i := range roots {
		if !roots[i].InRange() {
			OutOfRange("a root")
		}
		values[i], multiplicities[i] = roots[i].Value, roots[i].Multiplicity
	}
	return values, multiplicities
}

// Listed returns each value as often as its multiplicity.
func Listed(roots []Root) []complex128 { return basis.Repeated(Values(roots)) }
