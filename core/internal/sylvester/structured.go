package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/toeplitz"
	"uvgcd/core/internal/work"
)

// Structured is the Engine that inverts the Gram matrices S_kᴴ·S_k, from the top
// degree down, in O(n²) time for all of them. The trace of an inverse bounds
// σ_min from below. Where σ_min is too small to survive squaring, or the inverse
// fails its test, the recursion collapses. It excludes no degree from there down.
type Structured[T scalar.Number] struct {
	plain[T]
	levinson toeplitz.Levinson[T]
	inverse  toeplitz.Inverse[T]
	at       int       // the degree whose matrix the recursion holds; 0 if it broke down
	sigmas   []float64 // by degree, from lowest on
	lowest   int
	checked  int // the lowest degree whose inverse passed the test
	pauses   int
	collapse int
	doubtful bool // whether the collapse comes of a breakdown or a failed test
}

// A σ_min below this is lost in the Gram matrix's rounding errors.
const resolution = 2e-7

// Only so many sharp drops are worth a test each.
const maxPauses = 16

// Suits reports whether the engine is the faster one for p.
func Suits[T scalar.Number](p *problem.Problem[T]) bool {
	n, longest, count := p.MaxDegree(), p.F.Len(p.F.Count()-1), p.F.Count()
	return n >= 24 && count < toeplitz.MaxChannels && n*n*8 > longest*count*count
}

// Reset turns to a new problem.
func (s *Structured[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	s.reset(ws, p)
	top := p.MaxDegree()
	s.sigmas, s.lowest, s.checked, s.collapse = work.Make[float64](&ws.Keep, top+1), top+1, top+1, 0
	s.doubtful, s.pauses = false, 0
	s.levinson.Reserve(ws, &ws.Keep, matrix(&ws.Keep, s.unit, 0), 0)
	s.restart()
}

func (s *Structured[T]) restart() {
	s.at = s.p.MaxDegree() + 1
	s.levinson.Start()
	s.advance()
}

// Collapse returns the degree at which the recursion collapsed, or 0 if it has not.
func (s *Structured[T]) Collapse() int { return s.collapse }

// Doubtful reports whether the collapse comes of a breakdown or a failed test, and
// so says nothing of σ_min.
func (s *Structured[T]) Doubtful() bool { return s.doubtful }

// Faded reports whether the collapse is doubtful, or σ_min sank into it gradually,
// as under bad conditioning. A common factor makes it drop.
func (s *Structured[T]) Faded() bool {
	return s.doubtful || s.collapse > 0 && s.collapse < s.p.MaxDegree() && s.sigmas[s.collapse+1] < 3*resolution
}

// advance moves down one degree.
func (s *Structured[T]) advance() {
	var cols [toeplitz.MaxChannels + 1]int
	for i := range s.unit.Count() {
		cols[i+1] = cols[i] + s.unit.Len(i) - (s.at - 1)
	}
	for outcome := toeplitz.Paused; outcome == toeplitz.Paused; {
		switch outcome = s.levinson.Grow(cols[:]); outcome {
		case toeplitz.Broken:
			s.collapse, s.doubtful, s.at = max(s.collapse, s.at-1), true, 0
			return
		case toeplitz.Paused:
			if s.pauses++; s.pauses <= maxPauses {
				s.check()
			}
		}
	}
	if s.at--; s.at >= s.lowest {
		return
	}
	s.lowest = s.at
	if trace := s.levinson.Trace(); trace < 1/(resolution*resolution) {
		s.sigmas[s.at] = 1 / math.Sqrt(trace)
	} else {
		s.collapse = s.at
	}
}

// check tests the inverse that the recursion holds, which covers S_at, against
// the matrix itself. Had the recursion run past a collapse, the null vector's
// share of the right-hand side would stay in the residual.
func (s *Structured[T]) check() {
	if s.at >= s.checked {
		return
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	s.levinson.Invert(&s.inverse)
	m := matrix(temp, s.unit, s.at-1)
	m.Cols = s.inverse.Cols()
	rows, cols := m.Size()
	residual, image, x := work.Raw[T](temp, cols), work.Raw[T](temp, rows), work.Raw[T](temp, cols)
	poly.Scatter(residual)
	for pass := 0; pass < 4 && s.checked > s.at; pass++ {
		copy(x, residual)
		s.inverse.Apply(x)
		m.Apply(s.ws, image, x)
		m.ApplyAdjoint(s.ws, x, image)
		if kernel.Axpy(-1, x, residual); poly.Norm(residual) < 0.02 {
			s.checked = s.at
		}
	}
	temp.Release(mark)
}

// vouchFor tests the bounds down to degree k. If that fails, the collapse moves
// up to just below the last degree that passed.
func (s *Structured[T]) vouchFor(k int) {
	if k = max(k, s.collapse+1); k >= s.checked {
		return
	}
	if s.at <= s.collapse { // it came with no sharp drop to pause at
		s.moveTo(s.collapse + 1)
	}
	if s.check(); k < s.checked {
		s.collapse, s.doubtful = s.checked-1, true
		clear(s.sigmas[:s.checked])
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
	for s.lowest > k && s.collapse == 0 {
		s.advance()
	}
}

// Top implements Engine.
func (s *Structured[T]) Top(limit int, r Radius) int {
	k := limit
	for ; k > 0; k-- {
		if s.reach(k); s.bound(k, s.sigmas[k]).Admits(r) {
			break
		}
	}
	if k < limit {
		s.vouchFor(k + 1)
	}
	return max(k, min(limit, s.collapse))
}

// Bound implements Engine.
func (s *Structured[T]) Bound(k int) Bound {
	s.reach(k)
	s.vouchFor(k)
	return s.bound(k, s.sigmas[k])
}

// Cofactors implements Engine.
func (s *Structured[T]) Cofactors(x poly.Set[T], attempt int) bool {
	k := x.Len(0) - 1
	if s.reach(k); attempt > 0 || k < s.collapse {
		return false
	}
	if s.moveTo(k); s.at != k {
		return false
	}
	temp := &s.ws.Temp
	mark := temp.Mark()
	m := matrix(temp, s.unit, k)
	v := poly.Set[T]{Data: x.Data[k+1:], Offsets: m.Cols}
	s.bestOfQueue(m, v)
	if k > s.collapse {
		s.inverseIteration(v.Data)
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

// inverseIteration moves v towards the smallest singular vector.
func (s *Structured[T]) inverseIteration(v []T) {
	s.levinson.Invert(&s.inverse)
	poly.Normalize(v)
	for i, previous := 0, 0.0; i < 8; i++ {
		s.inverse.Apply(v)
		growth := poly.Normalize(v)
		if growth < 1.01*previous {
			return
		}
		previous = growth
	}
}
