// Package local finds the real roots of a polynomial f in an interval, without its other roots.
//
// The height of a point is the least relative distance that makes it a root: |f(x)| / reach(x),
// where reach(x) = ‖scale_j·φ_j(x)‖₂ over the basis polynomials φ_j. A point is low if its height
// is within the tolerance. The low points form stretches, and each stretch is solved by itself.
//
//  1. cells.go covers the interval with short Taylor series, which are good to rounding.
//  2. scan.go finds their turning points and changes of sign, and so the stretches.
//  3. fit.go measures the distance to a root of multiplicity m, in twice the precision.
//  4. stretch.go gives each stretch the highest multiplicity within the tolerance, and judges it.
//  5. ends.go allows for absolute errors at the interval's ends.
//
// Roots of high multiplicity can share a stretch, and are ill-conditioned unless they are
// fitted together. For those, global.go asks package roots.
package local

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/roots"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// noise bounds the error of a height that was read off a cell. No tolerance counts as less.
const noise = problem.FloorRoundings * scalar.Eps

// A Query asks for the roots from Lo to Hi, either of which may be infinite.
type Query struct {
	Lo, Hi, Tol float64
	Rule        roots.Rule
}

// A Solver finds roots. Reusing one avoids allocation.
type Solver struct {
	ws         *work.Space
	kind       basis.Kind
	precision  clarity.Precision
	byEnvelope bool

	// The polynomial is scaled, and in powers has no roots at 0. Distances are relative.
	f, reversed series
	zeros       int     // how many roots at 0 were set aside
	tilt        int     // the caller's x is 2^tilt times ours
	unit        float64 // the caller's distance for a relative distance of 1
	lo, hi      float64

	tol     float64
	level   float64 // the height up to which a point is low: tol, or the default tolerance if that is more
	literal bool

	nodes     []node
	swept     int     // how many of them belong to earlier parts of the interval
	negative  [2]bool // the sign of each part of f at the last node
	stretches []stretch
	roots     []root
	exact     []complex128 // all roots of f, in ws.Keep, or nil until they are needed
	fft       *fourier.FFT
}

// A series has real coefficients hi + lo for the real part, and for the imaginary part if there is one.
// A unit distance changes coefficient j by scales[j]. A Bernstein series has its binomials multiplied in.
type series struct {
	hi, lo [2][]float64
	parts  int
	scales []float64
}

func (f *series) degree() int { return len(f.scales) - 1 }

// share returns the relative distance that makes coefficient j zero.
func (f *series) share(j int) (distance float64) {
	for _, c := range f.hi[:f.parts] {
		distance = math.Hypot(distance, c[j]/f.scales[j])
	}
	return distance
}

// A root is one of the answer, with its share of the verdict.
type root struct {
	x                   float64
	m                   int
	distance, condition float64
	unclear             bool
	declined            int // what the highest multiplicity within the tolerance adds to the structure's degree, if it was not taken
	declinedDistance    float64
}

// Find returns the roots of the input's one polynomial, which is not zero and has no weights, in ws.Keep.
// global returns all its roots by the same tolerance and rule.
func Find[T scalar.Number](s *Solver, ws *work.Space, in problem.Input[T], q Query, global func() roots.Result) roots.Result {
	load(s, ws, &in)
	s.lo, s.hi = scalar.Ldexp(q.Lo, -s.tilt), scalar.Ldexp(q.Hi, -s.tilt)
	if q.Rule == roots.Automatic {
		s.solve(s.precision.Tol, false)
	} else {
		s.solve(q.Tol/s.unit, q.Rule == roots.Literal)
	}
	s.consult(q.Rule, global)
	s.gatherAtEnds()
	s.limitToDegree()
	return s.publish(q)
}

func load[T scalar.Number](s *Solver, ws *work.Space, in *problem.Input[T]) {
	in.Alone = true
	var p problem.Scaled[T]
	p.Load(ws, in)
	s.ws, s.kind, s.precision, s.byEnvelope = ws, in.Basis, clarity.Of(in.Single), p.ByEnvelope
	s.exact = nil
	s.zeros, s.tilt, s.unit = p.Members[0].Start, p.Tilt, p.CallerDistance(p.Unit)

	f, size := &s.f, len(p.Weight)
	f.parts, f.scales = 0, work.Raw[float64](&ws.Keep, size)
	kernel.Reciprocals(f.scales, p.Unit, p.Weight)
	for part := range scalar.Width[T]() {
		hi := work.Raw[float64](&ws.Keep, size)
		for j := range hi {
			hi[j] = scalar.Doubles(p.F.Data)[j*scalar.Width[T]()+part]
		}
		if len(poly.Trim(hi)) > 0 {
			f.hi[f.parts], f.lo[f.parts] = hi, work.Make[float64](&ws.Keep, size)
			f.parts++
		}
	}
	if s.kind == basis.Bernstein {
		for part := range f.parts {
			wide := bernstein.TimesBinomials(ws, f.hi[part])
			f.hi[part], f.lo[part] = wide.Hi, wide.Lo
		}
		f.scales = bernstein.TimesBinomials(ws, f.scales).Hi
	}
	if s.kind != basis.Chebyshev {
		s.reversed = f.mapped(func(c []float64) []float64 {
			c = work.Clone(&ws.Keep, c)
			slices.Reverse(c)
			return c
		})
	}
	const listBytes = 400 // the nodes, stretches and roots for each coefficient, which lie outside the arenas
	ws.Require(listBytes * int64(size))
}

// mapped returns the series with a function applied to each of its vectors.
func (f *series) mapped(apply func([]float64) []float64) series {
	g := series{parts: f.parts, scales: apply(f.scales)}
	for part := range f.parts {
		g.hi[part], g.lo[part] = apply(f.hi[part]), apply(f.lo[part])
	}
	return g
}

// solve sets the stretches and their roots.
func (s *Solver) solve(tol float64, literal bool) {
	s.tol, s.level, s.literal = tol+noise, max(tol, s.precision.Tol)+noise, literal
	s.nodes, s.stretches, s.roots = s.nodes[:0], s.stretches[:0], s.roots[:0]
	if s.f.degree() > 0 {
		s.sweep()
		s.solveStretches()
	}
}

// limitToDegree takes back roots until f can have them all: first those that are only a low end, and then
// multiplicities, the most distant first. Each stretch had the whole tolerance, and a wide one can give too many.
func (s *Solver) limitToDegree() {
	cost := func(r root) float64 {
		switch {
		case r.m > 1:
			return 1 + r.distance
		case r.distance > noise && (r.x == s.lo || r.x == s.hi):
			return 2 + r.distance
		}
		return r.distance
	}
	for excess := len(s.roots) + repeats(s.roots) - s.f.degree(); excess > 0; excess-- {
		at := 0
		for i, r := range s.roots {
			if cost(r) > cost(s.roots[at]) {
				at = i
			}
		}
		if s.roots[at].m--; s.roots[at].m == 0 {
			s.roots = slices.Delete(s.roots, at, at+1)
		}
		s.roots[0].unclear = true
		s.ws.Tick(10 * len(s.roots))
	}
}

// publish adds the roots at 0, joins the roots that round to one number, and converts to the caller's units.
func (s *Solver) publish(q Query) roots.Result {
	for i := range s.roots {
		r := &s.roots[i]
		if r.x = min(max(scalar.Ldexp(r.x, s.tilt), q.Lo), q.Hi) + 0; math.IsInf(r.x, 0) {
			panic(work.Abort{Err: problem.ErrRange})
		}
	}
	if x := min(max(0, q.Lo), q.Hi) + 0; s.zeros > 0 && math.Abs(x) <= s.dust()*min(q.Hi-q.Lo, 1) {
		s.roots = append(s.roots, root{x: x, m: s.zeros})
	}
	slices.SortStableFunc(s.roots, func(a, b root) int { return cmp.Compare(a.x, b.x) })

	keep, count := &s.ws.Keep, len(s.roots)
	out := roots.Result{Values: work.Raw[complex128](keep, count)[:0], Multiplicities: work.Raw[int](keep, count)[:0], Verdict: clarity.Certain}
	var squares, declinedSquares float64
	var degree, declined int
	for i, r := range s.roots {
		if i > 0 && r.x == s.roots[i-1].x {
			out.Multiplicities[len(out.Values)-1] += r.m
		} else {
			out.Values, out.Multiplicities = append(out.Values, complex(r.x, 0)), append(out.Multiplicities, r.m)
		}
		if condition := r.condition / s.unit; condition < math.MaxFloat64 {
			out.Condition = max(out.Condition, condition)
		} else {
			out.Condition = math.MaxFloat64
		}
		out.Clear = out.Clear && !r.unclear
		squares, declinedSquares = squares+r.distance*r.distance, declinedSquares+r.declinedDistance*r.declinedDistance
		degree, declined = degree+max(r.m-1, r.declined), declined+r.declined
	}
	out.Distance = min(math.Sqrt(squares)*s.unit, math.MaxFloat64)
	if declined > 0 && q.Rule == roots.Judged {
		out.Verdict = out.Declining(degree, math.Sqrt(squares+declinedSquares)*s.unit)
	}
	return out
}
