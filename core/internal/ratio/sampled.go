package ratio

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/division"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// The poles of a sampled system crowd at z = 1, where its coefficients all but
// cancel. A change that is tiny in any norm can then be a large one in its response.

// isSampled reports whether the nonzero poles lie nearer to 1 than to 0 on average.
func isSampled[T scalar.Number](den []T) bool {
	n := len(den) - 1
	poles := n - poly.ZeroRoots(den)
	return poles > 0 && -scalar.Real(scalar.Div(den[n-1], den[n])) > float64(poles)/2
}

// foldedAtOne shortens f without changing it near 1, by taking its remainder modulo
// a power of z - 1. There a sampled system's coefficients all but cancel, and so do
// their errors, unless some are dropped. Where that costs too much, it drops them.
func foldedAtOne[T scalar.Number](ws *work.Space, r ruler, f []T, length int) []T {
	zeros := poly.ZeroRoots(f)
	change := work.Clone(&ws.Temp, f[zeros:])
	m := length - zeros
	clear(change[:m])
	for i := range m { // to the first m Taylor coefficients at 1
		for j := len(change) - 2; j >= i; j-- {
			change[j] += change[j+1]
		}
		ws.Tick(2 * len(change))
	}
	for i := m - 1; i >= 0; i-- { // and back
		for j := i; j < m-1; j++ {
			change[j] -= change[j+1]
		}
		ws.Tick(2 * m)
	}
	if !(poly.Norm(change[:m]) <= math.Sqrt(r.limit)*scalar.Abs(f[length-1])) {
		return f[:length]
	}
	folded := slices.Clone(f[:length])
	for j, c := range change[:m] {
		folded[zeros+j] += c
	}
	return folded
}

// KeepResponse returns the cofactors v and w of num ≈ u·v and den ≈ u·w, or better
// ones for a sampled system. The nearest common factor moves all the crowded poles
// a little. Giving each polynomial its own u moves only the roots that cancel.
func KeepResponse[T scalar.Number](ws *work.Space, num, den, u, v, w []T) (newV, newW []T) {
	if len(u) == 1 || !isSampled(den) {
		return v, w
	}
	change := responseChange(ws, num, den, v, w)
	if change <= 1 {
		return v, w
	}
	ownV, ownW := ownCofactor(ws, num, u, v), ownCofactor(ws, den, u, w)
	if responseChange(ws, num, den, ownV, ownW) < change {
		return ownV, ownW
	}
	return v, w
}

// ownCofactor returns the cofactor of f's exact factor near u, by Newton's method.
// It gets no better where u and v share a root.
func ownCofactor[T scalar.Number](ws *work.Space, f, u, v []T) []T {
	if len(u)+len(v) != len(f)+1 {
		return v
	}
	u, v = slices.Clone(u), slices.Clone(v)
	r := make([]T, len(f))
	for previous := math.Inf(1); ; {
		if poly.Residual(ws, r, u, v, f); len(poly.Trim(r)) == 0 || !poly.AllFinite(r) || v[len(v)-1] == 0 {
			return v
		}
		dv, du, ok := division.Bezout(ws, u, v, poly.Trim(r))
		size := poly.Norm(dv)
		if !ok || !(size < previous/2) {
			return v
		}
		kernel.Axpy(-1, du, u[:len(du)])
		kernel.Axpy(-1, dv, v[:len(dv)])
		previous = size
		if size <= scalar.Eps*poly.Norm(v) {
			return v
		}
	}
}

// responseChange returns the largest relative change from num/den to v/w on the unit
// circle, an octave at a time towards 1. Its unit is the doubt that rounding leaves
// in num/den there, or half the digits if that is more.
func responseChange[T scalar.Number](ws *work.Space, num, den, v, w []T) (worst float64) {
	half, numSize, denSize := math.Sqrt(scalar.Eps), poly.Norm(num), poly.Norm(den)
	for angle := 2.0; angle > half; angle /= 2 {
		z := cmplx.Rect(1, angle)
		p, q := residue.Series(num, z), residue.Series(den, z)
		doubt := half + scalar.Eps*(numSize/cmplx.Abs(p)+denSize/cmplx.Abs(q))
		if doubt < 1 {
			worst = max(worst, cmplx.Abs(residue.Series(v, z)/p*(q/residue.Series(w, z))-1)/doubt)
		}
		ws.Tick(16 * (len(num) + len(den)))
	}
	return worst
}
