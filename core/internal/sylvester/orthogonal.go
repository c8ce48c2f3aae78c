package sylvester

import (
	"math"

	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Orthogonal is the Engine that uses QR and inverse iteration. It looks at each
// degree as it is and, where the coefficients are graded, also equilibrated.
type Orthogonal[T scalar.Number] struct {
	plain[T]
	graded  bool // whether the equilibrated matrices are used at all
	steep   bool // whether they go first
	careful bool // whether bounds use the equilibrated matrices

	nest   arrow.Orthogonal[T] // a pair's plain matrices, all in one factorization
	nested int                 // the lowest degree that nest holds
	single arrow.Orthogonal[T]

	probes []probe[T]
	known  [][2]int32 // by degree and kind: 1 + the index of its probe, or 0
}

// A probe is the outcome of looking at one matrix.
type probe[T scalar.Number] struct {
	bound     Bound
	cofactors []T
}

const (
	plainKind = iota
	gradedKind
)

const (
	gentleSpread = 3 * math.Ln2  // up to here equilibration changes nothing
	steepSpread  = 20 * math.Ln2 // from here on it goes first

	// Inverse iteration approaches σ_min from above and stops short.
	iterationMargin = 2
)

// Reset turns to a new problem. Equilibrated matrices are factored one by one, so
// unless they are cheap only steep grading gets them.
func (s *Orthogonal[T]) Reset(ws *work.Space, p *problem.Problem[T], cheap bool) {
	s.reset(ws, p)
	spread := p.Spread(p.Slope)
	s.steep = spread > steepSpread
	s.graded, s.careful, s.nested = s.steep || cheap && spread > gentleSpread, s.steep, p.MaxDegree()+1
	s.probes, s.known = s.probes[:0], work.Make[[2]int32](&ws.Keep, p.MaxDegree()+1)
}

// Require aborts now, rather than after most of the work, if degree k cannot be
// reached within the memory budget. It counts only the dense columns of R and Q.
func (s *Orthogonal[T]) Require(k int) {
	cols, dense := len(s.unit.Data)-k*s.unit.Count(), s.unit.Len(0)-k
	if s.unit.Count() == 2 {
		dense *= 2
	}
	s.ws.Require(2 * int64(cols) * int64(dense) * int64(8*scalar.Width[T]()))
}

// Sharpen makes later bounds tighter and dearer.
func (s *Orthogonal[T]) Sharpen() { s.careful = s.graded }

func (s *Orthogonal[T]) probe(k, kind int) probe[T] {
	if s.known[k][kind] == 0 {
		cofactors := work.Raw[T](&s.ws.Keep, len(s.unit.Data)-k*s.unit.Count())
		mark := s.ws.Temp.Mark()
		var bound Bound
		if kind == gradedKind {
			bound = s.lookGraded(k, cofactors)
		} else {
			bound = s.lookPlain(k, cofactors)
		}
		s.ws.Temp.Release(mark)
		bound.Sigma /= iterationMargin
		s.probes = append(s.probes, probe[T]{bound, cofactors})
		s.known[k][kind] = int32(len(s.probes))
	}
	return s.probes[s.known[k][kind]-1]
}

func (s *Orthogonal[T]) lookPlain(k int, cofactors []T) Bound {
	m := matrix(&s.ws.Temp, s.unit, k)
	var sigma float64
	if s.unit.Count() > 2 {
		sigma = s.nullVector(m, arrow.Scaling{}, cofactors)
	} else {
		s.extend(k)
		x := work.Raw[T](&s.ws.Temp, len(cofactors))
		sigma = s.nest.QR.SmallestSingular(x, 4*scalar.Eps)
		arrow.Unnest(cofactors, x, m.Width(0))
	}
	s.denormalize(poly.Set[T]{Data: cofactors, Offsets: m.Cols})
	return s.bound(k, sigma)
}

// nullVector factors m by itself, and returns σ_min with its vector in x.
func (s *Orthogonal[T]) nullVector(m arrow.Matrix[T], scaling arrow.Scaling, x []T) float64 {
	mark := s.ws.Temp.Mark()
	s.single.Factor(s.ws, m, scaling, nil)
	y := work.Raw[T](&s.ws.Temp, len(x))
	sigma := s.single.QR.SmallestSingular(y, 0)
	s.single.Unpermute(x, y)
	s.ws.Temp.Release(mark)
	return sigma
}

// extend updates the nested factorization to hold degree k. It grows by at
// least half, so that there are few updates.
func (s *Orthogonal[T]) extend(k int) {
	if k >= s.nested {
		return
	}
	top := s.p.MaxDegree()
	width := top + 1 - s.nested
	k = max(1, min(k, s.nested-max(8, width/2)))
	s.nest.Nest(s.ws, matrix(&s.ws.Keep, s.unit, k), width > 0)
	s.nested = k
}

// Top implements Engine.
func (s *Orthogonal[T]) Top(limit int, r Radius) int {
	admits := func(k int) bool { return s.probe(k, plainKind).bound.Admits(r) }
	if s.unit.Count() > 2 || limit < s.p.MaxDegree() {
		limit = descend(limit, admits)
	} else {
		limit = s.topOfNest(r, admits)
	}
	if !s.careful {
		return limit
	}
	return descend(limit, func(k int) bool { return s.probe(k, gradedKind).bound.Admits(r) })
}

// topOfNest adds columns until a degree is admitted. A small pivot admits one
// without inverse iteration, and usually marks the highest.
func (s *Orthogonal[T]) topOfNest(r Radius, admits func(k int) bool) int {
	smallPivot := func(k int) bool {
		return s.bound(k, s.nest.QR.SmallestPivot(len(s.unit.Data)-2*k)/iterationMargin).Admits(r)
	}
	for hi := s.p.MaxDegree() + 1; hi > 1; hi = s.nested {
		s.extend(hi - 1)
		if smallPivot(s.nested) {
			lo := bisect(s.nested, hi, smallPivot)
			if lo+1 == hi || !admits(lo+1) {
				return lo
			}
			return bisect(lo+1, hi, admits)
		}
		if admits(s.nested) {
			return bisect(s.nested, hi, admits)
		}
	}
	return 0
}

// Bound implements Engine.
func (s *Orthogonal[T]) Bound(k int) Bound {
	if s.steep && s.p.ByEnvelope {
		return s.probe(k, gradedKind).bound
	}
	return s.probe(k, plainKind).bound
}

// Cofactors implements Engine.
func (s *Orthogonal[T]) Cofactors(x poly.Set[T], attempt int) bool {
	if attempt > 1 || attempt == 1 && !s.graded {
		return false
	}
	kind := attempt
	if s.steep {
		kind = 1 - attempt
	}
	copy(x.Data[x.Len(0):], s.probe(x.Len(0)-1, kind).cofactors)
	return true
}
