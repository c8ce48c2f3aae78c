package refine

import (
	"math"
	"slices"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/toeplitz"
	"uvgcd/core/internal/work"
)

// structured solves by the normal equations. The Toeplitz structure allows one
// weight for each block of rows and one scale for each block of columns, times
// a common geometric ramp. With those, call the matrix B. Where the true weights vary within a block,
// (BᴴB)⁻¹ preconditions conjugate gradients.
type structured[T scalar.Number] struct {
	ws      *work.Space
	m       arrow.Matrix[T]
	weight  []float64
	flat    []float64 // the weights of B
	uniform bool      // whether flat is weight
	damping float64
	columns

	precision float64 // conjugate gradients stop when about this share of ‖r‖² is left to gain
	finished  bool    // whether they have, with a step that leaves nothing for the next

	levinson toeplitz.Levinson[T]
	inverse  toeplitz.Inverse[T]
	banded   toeplitz.Banded[T]
	isBanded bool
	held     int // the column that Levinson's recursion leaves out, or -1
	null     []T // of B, if it is a Jacobian
}

const (
	// A step may be off by this share of itself, and Gauss-Newton still converges briskly.
	inexact = 0.05
	// A shift of BᴴB by this much removes a Jacobian's null space and keeps the structure.
	// Rounding is a tolerable share of it.
	shift = toeplitz.Resolution * toeplitz.Resolution / inexact
	// Conjugate gradients take about as many steps as the ratio of the weights within a
	// block. Beyond this one, QR is usually faster.
	maxRatio = 100
	// They soon deal with a few heavier rows, which an envelope has in this share of each end.
	endShare = 20
)

// structuredCosts estimates the time of a step by Levinson's recursion and by the
// band, in units of one multiply-add in QR. Both take about so many for each column,
// channel and entry of a generator: the widest block in one, and the band in the other.
func structuredCosts[T scalar.Number](m *arrow.Matrix[T]) (levinson, banded float64) {
	_, cols := m.Size()
	channels, widest, tail := len(m.Cols)-1, 0, float64(cols-m.Width(0))
	for b := range channels {
		widest = max(widest, m.Width(b))
	}
	c := float64(channels)
	each := float64(cols) * c * (4*c + 12)
	levinson = each * float64(widest)
	if channels > toeplitz.MaxChannels {
		levinson = math.Inf(1)
	}
	// A band costs a call for each column, however narrow it is.
	return levinson, each*(tail+float64(max(m.Reach(), qr.BlockRows))) + tail*tail*tail
}

// factor reports whether the solver is cheaper than QR, and its solutions can be trusted.
func (s *structured[T]) factor(ws *work.Space, m arrow.Matrix[T], weight, ramp []float64, damping float64) bool {
	levinson, banded := structuredCosts(&m)
	s.isBanded = banded < levinson
	if min(levinson, banded) >= arrow.OrthogonalCost(&m) {
		return false
	}
	rows, cols := m.Size()
	s.ws, s.m, s.weight, s.damping, s.uniform = ws, m, weight, damping, true
	s.finished = false
	s.flat, s.scales = work.Raw[float64](&ws.Temp, rows), work.Raw[float64](&ws.Temp, cols)
	b := arrow.Matrix[T]{Rows: m.Rows, Cols: m.Cols, Own: work.Clone(&ws.Temp, m.Own)}
	b.Hub = poly.NewSet[T](&ws.Temp, poly.Offsets(&ws.Temp, m.Hub.Count(), m.Hub.Len))
	poly.Ramp(b.Own, ramp, false)
	ownNorm := poly.Normalize(b.Own)
	copy(s.flat, weight)
	for i := range m.Hub.Count() {
		block := poly.Part(s.flat, m.Rows, i)
		poly.Ramp(block, ramp, true)
		lightest, heaviest, end := slices.Min(block), slices.Max(block), min(window/2+len(block)/endShare, len(block)/2)
		if heaviest*math.Sqrt(scalar.Eps) > lightest || slices.Max(block[end:max(end+1, len(block)-end)]) > maxRatio*lightest {
			return false
		}
		s.uniform = s.uniform && lightest == heaviest
		poly.Fill(block, lightest)
		poly.Ramp(block, ramp, false)
		copy(b.Hub.At(i), m.Hub.At(i))
		poly.Weigh(b.Hub.At(i), b.Hub.At(i), block)
		if len(m.Own) > 0 {
			poly.Fill(poly.Part(s.scales, m.Cols, i+1), 1/(lightest*ownNorm))
		}
	}
	poly.Fill(poly.Part(s.scales, m.Cols, 0), 1/poly.Normalize(b.Hub.Data))
	for i := range len(m.Cols) - 1 {
		poly.Ramp(poly.Part(s.scales, m.Cols, i), ramp, true)
	}
	s.invert(ws)
	s.null = nil
	if len(m.Own) > 0 {
		s.null = append(append(work.Raw[T](&ws.Temp, cols)[:0], m.Own...), m.Hub.Data[m.Hub.Offsets[0]:]...)
		toTrade(s.null, len(m.Own), s.sizes)
	}
	lambda := max(shift, damping*damping)
	damped := lambda > math.Sqrt(scalar.Eps) // then the inverse has half its digits in any case
	bias := s.invertGram(b, lambda, damped)
	return math.Abs(bias) < inexact || damped && !math.IsInf(bias, 0)
}

// invertGram returns Σ λ/(σ² + λ) over all but a Jacobian's null vector, or +Inf if it fails.
func (s *structured[T]) invertGram(b arrow.Matrix[T], lambda float64, damped bool) float64 {
	if s.isBanded {
		return lambda * s.banded.Factor(s.ws, b, lambda, s.null != nil && !damped)
	}
	cols := b.Cols
	s.held = -1
	if s.null != nil && !damped {
		cols = s.hold(cols)
	}
	s.levinson.Reserve(s.ws, &s.ws.Temp, b, lambda)
	s.levinson.Start()
	outcome := toeplitz.Paused
	for outcome == toeplitz.Paused {
		outcome = s.levinson.Grow(cols)
	}
	if outcome == toeplitz.Broken {
		return math.Inf(1)
	}
	bias := lambda * s.levinson.Trace()
	if s.levinson.Invert(&s.inverse); s.null != nil && s.held < 0 {
		bias--
	}
	return bias
}

// hold returns the offsets without the weightiest of the factors' leading coefficients.
// That removes the null space and keeps the structure, and unlike the shift it leaves no
// huge eigenvalue in the inverse, whose errors would swamp a small singular value.
// One that is too slight to do better than the shift is not held.
func (s *structured[T]) hold(cols []int) []int {
	most, block := shift/(inexact*inexact), len(cols)
	for b := 1; b < len(cols); b++ {
		if size := scalar.Abs2(s.null[cols[b]-1]); size > most && cols[b]-cols[b-1] > 1 {
			most, block, s.held = size, b, cols[b]-1
		}
	}
	cols = work.Clone(&s.ws.Temp, cols)
	for b := block; b < len(cols); b++ {
		cols[b]--
	}
	return cols
}

// precondition multiplies z by the pseudo-inverse of BᴴB. The Jacobian's null
// space turns a little with every step, so z has some of the old one, which the
// shifted inverse would blow up.
func (s *structured[T]) precondition(z []T) {
	poly.Reject(z, s.null)
	switch {
	case s.isBanded:
		s.banded.Apply(z)
	case s.held < 0:
		s.inverse.Apply(z)
	default:
		copy(z[s.held:], z[s.held+1:])
		s.inverse.Apply(z[:len(z)-1])
		copy(z[s.held+1:], z[s.held:])
		z[s.held] = 0
	}
	poly.Reject(z, s.null)
}

// gradient sets g to C·Aᴴ·diag(weight)·r, and overwrites scratch.
func (s *structured[T]) gradient(g, r, scratch []T, weight []float64) {
	poly.Weigh(scratch, r, weight)
	s.m.ApplyAdjoint(s.ws, g, scratch)
	poly.Weigh(g, g, s.scales)
}

// image sets r to diag(weight)·A·C·y, and overwrites scratch.
func (s *structured[T]) image(r, y, scratch []T, weight []float64) {
	poly.Weigh(scratch, y, s.scales)
	s.m.Apply(s.ws, r, scratch[:len(y)])
	poly.Weigh(r, r, weight)
}

func (s *structured[T]) Solve(x, b []T, enough float64) float64 {
	if s.finished {
		clear(x)
		return 0
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	r, scratch := work.Raw[T](temp, len(b)), work.Raw[T](temp, max(len(b), len(x)))
	poly.Weigh(r, b, s.flat)
	clear(x)
	explained := s.correct(x, r, scratch)
	if !s.uniform && !math.IsInf(enough, 1) {
		explained = s.reweigh(x, b, r, scratch, enough)
	}
	poly.Weigh(x, x, s.scales)
	temp.Release(mark)
	return explained
}

// correct adds to y the solution of B·y ≈ r, and returns the norm of the part of r that it explains.
func (s *structured[T]) correct(y, r, scratch []T) float64 {
	mark := s.ws.Temp.Mark()
	g := work.Raw[T](&s.ws.Temp, len(y))
	s.gradient(g, r, scratch, s.flat)
	z := work.Clone(&s.ws.Temp, g)
	s.precondition(z)
	kernel.Axpy(1, z, y)
	s.ws.Temp.Release(mark)
	return math.Sqrt(math.Abs(scalar.Real(kernel.Dot(g, z))))
}

// Covariance uses the solution for B, whose covariance under the true weights is
// at least that of the true solution (Gauss-Markov).
func (s *structured[T]) Covariance(x []T, rough bool) bool {
	s.precondition(x)
	if s.uniform || rough {
		return true
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	r, scratch := work.Raw[T](temp, len(s.weight)), work.Raw[T](temp, max(len(s.weight), len(x)))
	s.image(r, x, scratch, s.flat)
	for i, w := range s.weight {
		ratio := s.flat[i] / w
		r[i] = scalar.Scale(r[i], ratio*ratio)
	}
	s.gradient(x, r, scratch, s.flat)
	s.precondition(x)
	temp.Release(mark)
	return true
}
