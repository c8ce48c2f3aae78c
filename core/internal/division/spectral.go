package division

import (
	"math"

	"uvgcd/core/internal/fourier"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/toeplitz"
	"uvgcd/core/internal/work"
)

// A spectral minimizes ‖u·x - y‖₂ in memory linear in len(y), by the normal equations. They
// square the condition number, so all is in twice the precision.
//
// Their matrix T is the leading block of a skew-circulant F, whose spectrum is |û|². If x is the
// shorter part of F's order, T is solved as it is. Otherwise, with G the trailing block of F⁻¹,
//
//	[T⁻¹·g; 0] = F⁻¹·[g; -μ], where G·μ is the tail of F⁻¹·[g; 0].
type spectral struct {
	ws      *work.Space
	n, size int // the orders of T and F
	skew    *fourier.Skew
	u       []scalar.Wide // û
	inverse []scalar.Wide // the spectrum of F⁻¹, or nil if the block is T
	block   toeplitz.Superfast
	least   float64 // of |û|, which bounds the singular values
	floor   float64 // to which F raises |û|
}

// The floor keeps F definite in twice the precision, and refinement makes up for it along the singular
// vectors above it. It is the first of these shares of the peak of |û| at which the block can be solved.
// Singular values below it are as good as 0, since rounding u moves them about as far.
var resolutions = [...]float64{0x1p-50, 0x1p-46, 0x1p-42}

// room returns room for a transform, in ws.Temp.
func (s *spectral) room() []scalar.Wide { return work.Raw[scalar.Wide](&s.ws.Temp, s.size) }

// start sets the fields after û, with their memory in ws.Temp, and then is solve.
func (s *spectral) start(x, y []scalar.Wide) bool {
	var greatest float64
	s.least = math.Inf(1)
	for _, c := range s.u {
		s.least, greatest = min(s.least, scalar.Abs(c.Hi)), max(greatest, scalar.Abs(c.Hi))
	}
	mark := s.ws.Temp.Mark()
	for _, share := range resolutions {
		s.ws.Temp.Release(mark)
		if s.floor = share * greatest; s.factor() && s.solve(x, y) {
			return true
		}
	}
	return false
}

// factor reports whether the block came out definite.
func (s *spectral) factor() bool {
	column, order := s.room(), s.n
	spectrum := column[:len(s.u)]
	for i, c := range s.u {
		if spectrum[i] = c.Mul(c.Conj()); real(spectrum[i].Hi) < s.floor*s.floor {
			spectrum[i] = scalar.Widen(s.floor * s.floor)
		}
	}
	if 2*s.n > s.size {
		for i, c := range spectrum {
			spectrum[i] = c.Reciprocal()
		}
		s.inverse, order = work.Clone(&s.ws.Temp, spectrum), s.size-s.n
	}
	s.skew.Inverse(column)
	return s.block.Factor(s.ws, column[:order], s.skew.IsReal)
}

// solveNormal takes a room that starts with the spectrum of [g; h], for any h, and makes it start with T⁻¹·g.
// The errors grow with F⁻¹·[g; h], so the best h is the one that makes that small.
func (s *spectral) solveNormal(g []scalar.Wide) {
	if s.inverse == nil {
		s.skew.Inverse(g)
		s.block.Solve(g[:s.n])
		return
	}
	for i, c := range s.inverse {
		g[i] = g[i].LooseMul(c)
	}
	s.skew.Inverse(g)
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	mu := work.Make[scalar.Wide](&s.ws.Temp, s.size)
	copy(mu[s.n:], g[s.n:])
	s.block.Solve(mu[s.n:])
	s.skew.Multiply(mu, s.size, s.inverse)
	for j, c := range mu[:s.n] {
		g[j] = g[j].Add(c.Neg())
	}
}

// residual returns the spectrum of y - u·x, at the start of room, given ŷ.
func (s *spectral) residual(room, x, y []scalar.Wide) []scalar.Wide {
	r := s.skew.Forward(room, x)
	for i, c := range r {
		r[i] = y[i].Add(c.LooseMul(s.u[i]).Neg())
	}
	return r
}

// correlate overwrites the spectrum of r with that of a vector that starts with the gradient, Cᴴ·r.
func (s *spectral) correlate(r []scalar.Wide) {
	for i, c := range s.u {
		r[i] = r[i].Mul(c.Conj())
	}
}

const (
	// Refinement aims for this relative error, so that few coefficients are rounded the wrong way.
	accurate = scalar.Eps / 1024
	// It slows down along singular vectors near the floor. It goes on while a step is below `fast` times
	// the last, or below `slow` times it and moves u·x by more than a rounding, or by much of
	// the residual, as for exact data.
	slow, fast = 0x1p-2, 0x1p-10
)

// solve sets x to the least-squares solution, given ŷ. It reports whether that is the
// solution for a matrix within about the floor of the true one.
func (s *spectral) solve(x, y []scalar.Wide) bool {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	g, gradient := s.room(), work.Raw[scalar.Wide](&s.ws.Temp, s.n)
	s.correlate(g[:copy(g, y)])
	s.solveNormal(g)
	copy(x, g)
	for step, gain := poly.WideNorm(x), math.Inf(1); ; {
		size, lastStep, lastGain := poly.WideNorm(x), step, gain
		r := s.residual(g, x, y)
		negligible := min(scalar.Eps*fourier.Norm(y), fourier.Norm(r)/4)
		s.correlate(r)
		s.skew.Inverse(g)
		if poly.WideNorm(g[:s.n]) <= accurate*size*s.least*s.least {
			return true
		}
		copy(gradient, g)
		s.skew.Forward(g, gradient)
		s.solveNormal(g)
		var squares float64
		for j, c := range gradient {
			x[j] = x[j].Add(g[j])
			squares += real(c.Conj().Hi * g[j].Hi)
		}
		// The gain is how far u·x moved. By Karlson and Waldén's estimate, gain/size is the backward error.
		step, gain = poly.WideNorm(g[:s.n]), math.Sqrt(math.Abs(squares))
		switch {
		case step <= accurate*size:
			return true
		case step <= fast*lastStep, step <= slow*lastStep && gain > negligible:
		case gain <= s.floor*size+accurate*fourier.Norm(y):
			return true
		case !(gain < lastGain/2):
			return false
		}
	}
}
