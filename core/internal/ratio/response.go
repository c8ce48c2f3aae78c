package ratio

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/division"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Time says where a ratio's frequency axis lies.
type Time int

// The kinds of time, numbered as in package core.
const (
	Unknown    Time = iota // both axes count
	Continuous             // x = iω
	Sampled                // x = exp(iω)
)

// Distance returns how far a root lies from the frequency axis.
func (t Time) Distance(z complex128) float64 {
	toLine, toCircle := math.Abs(real(z)), math.Abs(scalar.Abs(z)-1)
	return [...]float64{Unknown: min(toLine, toCircle), Continuous: toLine, Sampled: toCircle}[t]
}

const (
	// Cancelling may change the response by this share, and by so many times what the
	// coefficients' errors can do to it. Noise beyond their rounding excuses only so much.
	AllowedChange, TimesErrors, MostForNoise = 1e-6, 30, 1e-3
	// The frequencies lie about half an octave apart, at no round numbers, and reach a decade past the
	// roots. Coefficients do not show how near 1 a sampled system's roots are, so this is supposed.
	spacing, decade, slowest = 1.4137, 10, 1e-4
)

// A Response compares ratios over one denominator before and after cancelling.
type Response[T scalar.Number] struct {
	Given    [][]T // the numerators and then the denominator, trimmed
	Time     Time
	Rounding float64 // the relative error of a coefficient
	Noise    float64 // the same, if the data has more than was rounded
}

// Keep returns cofactors of the common factor u that keep the response, or nil if it finds
// none. They are the given ones, or each polynomial less its own roots nearest u's. The
// nearest common factor moves all clustered roots a little, and that moves only those that cancel.
func (r *Response[T]) Keep(ws *work.Space, u []T, cofactors [][]T) [][]T {
	if len(u) == poly.ZeroRoots(u)+1 {
		return cofactors
	}
	defer ws.Temp.Release(ws.Temp.Mark())
	points := r.frequencies(ws)
	change := r.change(ws, points, cofactors)
	if !(change <= 1.0/TimesErrors) {
		own := make([][]T, len(cofactors))
		for i, v := range cofactors {
			own[i] = ownCofactor(ws, r.Given[i], u, v)
		}
		if ownChange := r.change(ws, points, own); ownChange < change {
			cofactors, change = own, ownChange
		}
	}
	if !(change <= 1) {
		return nil
	}
	return cofactors
}

// frequencies returns points on the frequency axis. The control libraries call a
// system continuous if it was given no time step, so its poles have a say too.
func (r *Response[T]) frequencies(ws *work.Space) (points []complex128) {
	if r.Time != Continuous || isSampled(r.Given[len(r.Given)-1]) {
		points = append(OnCircle(points, slowest), 1)
	}
	if r.Time != Sampled {
		lo, hi := math.Inf(1), math.Inf(-1)
		for _, f := range r.Given {
			least, greatest := logRootRange(ws, f)
			lo, hi = min(lo, least), max(hi, greatest)
		}
		points = OnLine(points, math.Exp(lo), math.Exp(hi))
	}
	return Mirrored[T](points)
}

// OnCircle appends points of the unit circle, down to a decade below some angle.
func OnCircle(points []complex128, slowest float64) []complex128 {
	for angle := 3.0; angle > slowest/decade; angle /= spacing {
		points = append(points, cmplx.Rect(1, angle))
	}
	return points
}

// OnLine appends points of the imaginary axis, to a decade beyond two frequencies.
func OnLine(points []complex128, slowest, fastest float64) []complex128 {
	for omega := max(slowest/decade, 0x1p-1000); omega < min(fastest*decade, 0x1p1000); omega *= spacing {
		points = append(points, complex(0, omega))
	}
	return points
}

// Mirrored appends the negative frequencies, if the data is complex.
func Mirrored[T scalar.Number](points []complex128) []complex128 {
	if scalar.IsComplex[T]() {
		for _, x := range points {
			points = append(points, cmplx.Conj(x))
		}
	}
	return points
}

// logRootRange estimates the logarithms of the least and greatest nonzero root's modulus, by the Newton polygon.
func logRootRange[T scalar.Number](ws *work.Space, f []T) (least, greatest float64) {
	if len(f) > 0 {
		f = f[poly.ZeroRoots(f):]
	}
	if len(f) < 2 {
		return math.Inf(1), math.Inf(-1)
	}
	polygon, n := work.Raw[float64](&ws.Temp, len(f)), len(f)-1
	poly.Polygon(ws, polygon, f)
	return polygon[0] - polygon[1], polygon[n-1] - polygon[n]
}

// change returns the greatest relative change of a ratio at the points, as a share of what is allowed there.
func (r *Response[T]) change(ws *work.Space, points []complex128, cofactors [][]T) (worst float64) {
	defer ws.Temp.Release(ws.Temp.Mark())
	last := len(cofactors) - 1
	if len(poly.Trim(cofactors[last])) == 0 {
		return math.Inf(1)
	}
	den, w := evaluate(ws, r.Given[last], points), evaluate(ws, cofactors[last], points)
	for i, f := range r.Given[:last] {
		if len(f) == 0 {
			continue
		}
		mark := ws.Temp.Mark()
		num, v := evaluate(ws, f, points), evaluate(ws, cofactors[i], points)
		for at := range points {
			condition := num[at].Reach/scalar.Abs(num[at].Value) + den[at].Reach/scalar.Abs(den[at].Value)
			own := v[at].Reach/scalar.Abs(v[at].Value) + w[at].Reach/scalar.Abs(w[at].Value) // the cofactors are rounded too
			allowed := AllowedChange + TimesErrors*(r.Rounding*condition+scalar.Eps*own) + min(TimesErrors*r.Noise*condition, MostForNoise)
			gain := math.Exp((v[at].LogScale - num[at].LogScale) + (den[at].LogScale - w[at].LogScale))
			ratio := scalar.Scale(v[at].Value/num[at].Value*(den[at].Value/w[at].Value), gain)
			if allowed < 1 { // or else the coefficients say nothing of the response here
				worst = max(worst, scalar.Abs(ratio-1)/allowed)
			}
		}
		ws.Temp.Release(mark)
	}
	return worst
}

// evaluate returns f at the points, with the Reach of relative changes in its coefficients.
func evaluate[T scalar.Number](ws *work.Space, f []T, points []complex128) []aberth.Sample {
	return basis.Evaluate(ws, basis.Power, f, poly.Abs(ws, f), points)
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
