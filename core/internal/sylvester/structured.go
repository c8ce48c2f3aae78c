package sylvester

import (
	"cmp"
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/cholesky"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/toeplitz"
	"uvgcd/core/internal/work"
)

// Structured is the Engine that inverts the Gram matrices S_kᴴ·S_k, from the top
// degree down, in O(n²) time for all of them. The trace of an inverse bounds
// σ_min from below, once the inverse has passed a test against S_k itself. Where
// σ_min is too small to survive squaring the recursion collapses, and it proves
// nothing from there down.
//
// It looks at the first few polynomials alone. What they do not share, all do not.
type Structured[T scalar.Number] struct {
	plain[T]
	// Count, if set before a Reset, is how many, in place of MostStructured.
	Count int

	first    problem.Problem[T]
	levinson toeplitz.Levinson[T]
	inverse  toeplitz.Inverse[T]
	at       int       // the degree whose matrix the recursion holds; 0 if it broke down
	sigmas   []float64 // by degree, from lowest on
	lowest   int
	passed   int // the lowest degree whose inverse passed the test, which covers those above
	collapse int // the highest degree of which nothing can be proven, or 0
}

// MostStructured limits the engine's work, which grows like the cube of the number of polynomials.
const MostStructured = 15

// Suits reports whether the engine is the faster one for p. It is not where a pair of
// that degree is solved by Cholesky, with 3n columns at most in any matrix, nor where
// its O(count²·longest²) exceeds the O(n²·longest) of a banded QR.
func Suits[T scalar.Number](p *problem.Problem[T]) bool {
	count := min(p.F.Count(), MostStructured)
	n, longest := p.MaxDegree(), p.F.Len(count-1)
	return 3*n >= cholesky.MaxColumns && n*n*kernel.Lanes > longest*count*count
}

// Reset implements Engine.
func (s *Structured[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	if count := cmp.Or(s.Count, MostStructured); p.F.Count() > count {
		s.first = *p
		s.first.F = poly.Set[T]{Data: p.F.Data[:p.F.Offsets[count]], Offsets: p.F.Offsets[:count+1]}
		p = &s.first
	}
	s.reset(ws, p)
	top := p.MaxDegree()
	s.sigmas, s.lowest, s.passed, s.collapse = work.Make[float64](&ws.Keep, top+1), top+1, top+1, 0
	s.levinson.Reserve(ws, &ws.Keep, matrix(&ws.Keep, s.p.Basis, s.unit, 0), 0)
	s.restart()
}

func (s *Structured[T]) restart() {
	s.at = s.p.MaxDegree() + 1
	s.levinson.Start()
	s.advance()
}

// advance moves down one degree.
func (s *Structured[T]) advance() {
	var cols [MostStructured + 1]int
	for i := range s.unit.Count() {
		cols[i+1] = cols[i] + s.unit.Len(i) - (s.at - 1)
	}
	for outcome := toeplitz.Paused; outcome == toeplitz.Paused; {
		switch outcome = s.levinson.Grow(cols[:]); outcome {
		case toeplitz.Broken:
			s.collapse, s.at = max(s.collapse, s.at-1), 0
			return
		case toeplitz.Paused: // a sharp drop follows, after which the inverse would fail
			s.check()
		}
	}
	s.at--
	if s.at >= s.lowest {
		return
	}
	s.lowest = s.at
	s.sigmas[s.at] = 1 / math.Sqrt(s.levinson.Trace())
	if !(s.sigmas[s.at] > toeplitz.Resolution) {
		s.collapse = s.at
	}
}

// check tests the inverse that the recursion holds, which covers S_at, against
// the matrix itself. Had the recursion run past a collapse, the null vector's
// share of the right-hand side, about 1, would stay in the residual. So that must
// halve with every correction, and all but vanish.
func (s *Structured[T]) check() {
	if s.at >= s.passed {
		return
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	s.levinson.Invert(&s.inverse)
	m := matrix(temp, s.p.Basis, s.unit, s.at-1)
	m.Cols = s.inverse.Cols()
	rows, cols := m.Size()
	residual, image, x := work.Raw[T](temp, cols), work.Raw[T](temp, rows), work.Raw[T](temp, cols)
	poly.Scatter(residual)
	for left, before := poly.Norm(residual), math.Inf(1); left < before/2; {
		copy(x, residual)
		s.inverse.Apply(x)
		m.Apply(s.ws, image, x)
		m.ApplyAdjoint(s.ws, x, image)
		kernel.Axpy(-1, x, residual)
		before, left = left, poly.Norm(residual)
		if left < toeplitz.HalfDigits {
			s.passed = s.at
			break
		}
	}
	temp.Release(mark)
}

// prove tests the bounds down to degree k, at the lowest degree reached if it can,
// since that covers the rest. Each failure moves the collapse up, twice as far as the last.
func (s *Structured[T]) prove(k int) {
	if k <= s.collapse {
		return
	}
	for retreat := 0; max(k, s.collapse+1) < s.passed; retreat = 2*retreat + 1 {
		if s.at <= s.collapse || s.at > k { // it collapsed with no sharp drop to pause at, or went back for a start
			s.moveTo(max(s.lowest, s.collapse+1))
		}
		if s.check(); s.at < s.passed {
			s.collapse = min(max(s.collapse+1, s.at)+retreat, s.passed-1)
		}
	}
}

func (s *Structured[T]) moveTo(k int) {
	if s.at < k {
		s.restart()
	}
	for s.at > k {
		s.advance()
	}
}

// reach advances until degree k is known, or cannot be.
func (s *Structured[T]) reach(k int) {
	for s.lowest > max(k, 1) && s.collapse == 0 {
		s.advance()
	}
}

// Top implements Engine.
func (s *Structured[T]) Top(limit int, distance float64) int {
	k := limit
	for s.reach(k); k > s.collapse && s.distance(k) > distance; s.reach(k) {
		k--
	}
	if k < limit {
		s.prove(k + 1)
	}
	return max(k, min(limit, s.collapse))
}

// Bound implements Engine.
func (s *Structured[T]) Bound(k int) float64 {
	s.reach(k)
	if s.prove(k); k <= s.collapse {
		return 0
	}
	return s.distance(k)
}

// distance is the bound for degree k, if the inverse passes its test, which leaves it a factor of 2.
func (s *Structured[T]) distance(k int) float64 { return s.bound(k, s.sigmas[k]/math.Sqrt2) }

// Level implements Engine.
func (s *Structured[T]) Level(k int) float64 {
	if s.reach(k); k <= s.collapse {
		return min(s.sigmas[k]/toeplitz.Resolution, 1)
	}
	return s.sigmas[k] / toeplitz.Resolution
}

// Cofactors implements Engine. Those of the polynomials that it does not look at are 0.
func (s *Structured[T]) Cofactors(x poly.Set[T]) bool {
	k := x.Len(0) - 1
	if s.reach(k); k < s.collapse {
		return false
	}
	if s.moveTo(k); s.at != k {
		return false
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	m := matrix(temp, s.p.Basis, s.unit, k)
	clear(x.Data[k+1:])
	v := poly.Set[T]{Data: x.Data[k+1:][:s.columns(k)], Offsets: m.Cols}
	s.bestOfQueue(m, v)
	if k > s.collapse {
		s.levinson.Invert(&s.inverse)
		inverseIteration(v.Data, s.inverse.Apply)
	}
	poly.Normalize(v.Data)
	s.denormalize(v)
	temp.Release(mark)
	return true
}

// bestOfQueue sets v to the queued vector that S shrinks most.
func (s *Structured[T]) bestOfQueue(m arrow.Matrix[T], v poly.Set[T]) {
	rows, _ := m.Size()
	image, candidate := work.Raw[T](&s.ws.Temp, rows), v.Clone(&s.ws.Temp)
	least := math.Inf(1)
	for i := range v.Count() {
		s.levinson.Queued(candidate, i)
		m.Apply(s.ws, image, candidate.Data)
		if shrink := poly.Norm(image) / poly.Norm(candidate.Data); shrink < least {
			least = shrink
			copy(v.Data, candidate.Data)
		}
	}
}
