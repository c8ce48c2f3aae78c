package exact

import (
	"math"
	"math/bits"
	"math/cmplx"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// start gives the nodes their first places.
func (s *isolator) start() {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	if s.f.IsReal() && startInDoubles[float64](s) || !s.f.IsReal() && startInDoubles[complex128](s) {
		return
	}
	i := 0
	onCircles(s.ws, s.f.logs(s.ws), func(z scaled) {
		s.nodes[i].hi = z
		i++
	})
}

// logs returns log₂ of the numerators' moduli, in ws.Temp.
func (f Poly) logs(ws *Space) []float64 {
	logs := work.Raw[float64](&ws.Temp, len(f.Re))
	for j := range logs {
		re, im := f.at(j)
		logs[j] = gaussian(re, im, 0).log2()
	}
	return logs
}

// hull raises logarithms, whose first and last are finite, to their Newton polygon.
func hull(ws *Space, logs []float64) {
	kernel.Hull(logs, work.Raw[int](&ws.Temp, kernel.HullScratch(len(logs))))
}

// onCircles spreads points over the circles whose radii are the slopes of a
// polynomial's Newton polygon. It overwrites the logarithms.
func onCircles(ws *Space, logs []float64, visit func(z scaled)) {
	hull(ws, logs)
	direction := complex(1, 0)
	for from, n := 0, len(logs)-1; from < n; {
		slope, to := logs[from]-logs[from+1], from+1
		for to < n && logs[to]-logs[to+1] < slope+0x1p-20 { // the same, but for rounding
			to++
		}
		direction *= golden
		whole, fraction := math.Modf(slope)
		for k := range to - from {
			visit(scale(direction*cmplx.Rect(math.Exp2(fraction), 2*math.Pi*float64(k)/float64(to-from)), int(whole)))
		}
		from = to
	}
}

// maxSpread is the most bits by which the largest coefficient may exceed one at an
// end, if Horner's rule in twice the precision is to lose nothing to underflow.
const maxSpread = 900

// startInDoubles takes the nodes, and f at them, from twice the precision of doubles, if their
// range allows. Roots that are not ill-conditioned need nothing more.
func startInDoubles[T scalar.Number](s *isolator) bool {
	ws, n := s.ws, s.f.Degree()
	hi, lo, tilt, gain := inDoubles[T](ws, s.f)
	if hi == nil {
		return false
	}
	points := work.Raw[complex128](&ws.Temp, n)
	aberth.Solve(ws.Space, points, nil, hi, lo, nil)
	s.paired = s.f.IsReal()
	at := work.Raw[int](&ws.Temp, n)[:0] // the nodes to evaluate at
	for i, z := range points {
		if z == 0 || !scalar.IsFinite(z) {
			s.paired = false
			return false
		}
		if least := 0x1p-60 * abs1(z); math.Abs(real(z)) < least { // such a part would only make the node long
			z = complex(0, imag(z))
		} else if math.Abs(imag(z)) < least {
			z = complex(real(z), 0)
		}
		s.nodes[i].hi = scale(z, tilt)
		if !s.isMirror(i) {
			points[len(at)], at = z, append(at, i)
		}
	}
	points = points[:len(at)]
	samples := work.Raw[aberth.Sample](&ws.Temp, len(at))
	unit := func(x *aberth.Sample) int { return int(math.Floor(x.LogScale*math.Log2E+0.5)) - gain }
	aberth.Evaluate(ws.Space, samples, hi, poly.Abs(ws.Space, hi), points)
	// Compensated Horner errs by under 64n²·2^-106·Σ|f_j·z^j|, besides the value's own rounding.
	// That sum is at most √(n+1)·Reach, and a factor of 2 covers lo.
	rounding := (5*bits.Len(uint(n))+1)/2 + 7 - 106
	for k, i := range at {
		if x, b := &samples[k], &s.nodes[i]; scalar.IsFinite(x.Value) && x.Reach > 0 && x.Reach < math.MaxFloat64 {
			b.value, b.valueError = scale(x.Value, unit(x)), exponent(complex(x.Reach, 0))+unit(x)+rounding
		}
	}
	if lo == nil {
		return true
	}
	aberth.Evaluate(ws.Space, samples, lo, nil, points)
	for k, i := range at {
		if x, b := &samples[k], &s.nodes[i]; scalar.IsFinite(x.Value) {
			b.value = b.value.add(scale(x.Value, unit(x)))
		} else {
			b.valueError = unknown
		}
	}
	return true
}

// inDoubles returns the numerator of 2^gain·f(2^tilt·x) as hi + lo, in ws.Temp.
// A lo that is 0 is nil, and both are if f is too steep.
func inDoubles[T scalar.Number](ws *Space, f Poly) (hi, lo []T, tilt, gain int) {
	n, height := f.Degree(), f.height()
	hi = work.Raw[T](&ws.Temp, n+1)
	if height <= 53 {
		for j := range hi {
			re, im := f.at(j)
			hi[j] = scalar.New[T](float64(re.Int64()), float64(im.Int64()))
		}
		return hi, nil, 0, 0
	}
	tilt, peak := int(math.Round(float64(f.bitsAt(0)-f.bitsAt(n))/float64(n))), 0
	for j := range hi {
		if length := f.bitsAt(j); length > 0 {
			peak = max(peak, length+tilt*j)
		}
	}
	if peak-min(f.bitsAt(0), f.bitsAt(n)+tilt*n) > maxSpread {
		return nil, nil, 0, 0
	}
	lo, gain = work.Raw[T](&ws.Temp, n+1), maxSpread/2-peak
	a := arithmetic{ws: ws}
	for j := range hi {
		c := f.coefficient(j)
		c.exp = gain + tilt*j
		rounded := c.centre()
		h, l := rounded.in(0), a.sum(new(ball), &c, point(rounded.neg())).centre().in(0)
		hi[j], lo[j] = scalar.New[T](real(h), imag(h)), scalar.New[T](real(l), imag(l))
		ws.Tick(500 + 8*len(c.re.Bits()))
	}
	return hi, lo, tilt, gain
}
