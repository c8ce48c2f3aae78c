package basis

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Bernstein series of degree n is (1 - x)ⁿ·F(s) with s = x/(1 - x). Reversing
// its coefficients turns x into 1 - x.

// evaluateBernstein takes each point from the nearer end, so that |s| ≤ 1.
func evaluateBernstein[T scalar.Number](ws *work.Space, out []aberth.Sample, f []T, scales []float64, points []complex128) {
	mark, n := ws.Temp.Mark(), float64(len(f)-1)
	f, scales = work.Clone(&ws.Temp, f), work.Clone(&ws.Temp, scales)
	indices, samples := work.Raw[int](&ws.Temp, len(points)), work.Raw[aberth.Sample](&ws.Temp, len(points))
	xs, ss := work.Raw[complex128](&ws.Temp, len(points)), work.Raw[complex128](&ws.Temp, len(points))
	for _, reversed := range [2]bool{false, true} {
		indices, xs, ss = indices[:0], xs[:0], ss[:0]
		for i, x := range points {
			if (real(x) > 0.5) != reversed {
				continue
			}
			if reversed {
				x = 1 - x
			}
			if x == 0 { // s·F'(s) is wanted over x
				x = scalar.Eps * scalar.Eps
			}
			indices, xs, ss = append(indices, i), append(xs, x), append(ss, scalar.Div(x, 1-x))
		}
		aberth.Evaluate(ws, samples, f, scales, ss)
		for j, i := range indices {
			at, x := samples[j], xs[j]
			at.Slope = (scalar.Div(at.Slope, x) - scalar.Scale(at.Value, n)) * scalar.Div(Bernstein.Unit(points[i]), 1-x)
			if reversed {
				at.Slope = -at.Slope
			}
			at.LogScale += n * scalar.LogAbs(1-x)
			out[i] = at
		}
		slices.Reverse(f)
		slices.Reverse(scales)
	}
	ws.Temp.Release(mark)
}

// solveBernstein takes zeros at the ends of f for roots at 0 and at 1.
func solveBernstein[T scalar.Number](ws *work.Space, roots []complex128, f, lo []T) {
	from, to := poly.ZeroRoots(f), len(poly.Trim(f))
	if lo != nil {
		lo = lo[from:to]
	}
	inner := roots[from : to-1]
	aberth.Solve(ws, inner, nil, f[from:to], lo, nil)
	for j, s := range inner {
		if s == -1 { // a root at infinity: bring it just within reach
			s += scalar.Eps
		}
		inner[j] = scalar.Div(s, 1+s)
	}
	clear(roots[:from])
	for j := to - 1; j < len(roots); j++ {
		roots[j] = 1
	}
}
