package sylvester

import (
	"uvgcd/core/internal/arrow"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Orthogonal is the Engine that uses QR. It bounds σ_min by 1/‖R⁻¹‖_F, and finds
// its vector by inverse iteration (Zeng's Lemma 7.3). A pair's matrices share one
// factorization, which grows as the degree falls.
type Orthogonal[T scalar.Number] struct {
	plain[T]
	qr       arrow.Orthogonal[T]
	lowest   int       // the lowest degree that a pair's factorization holds
	inverses []float64 // by degree: ‖R⁻¹‖_F, or 0 if it is not known yet
}

// Reset implements Engine.
func (s *Orthogonal[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	s.reset(ws, p)
	s.lowest, s.inverses = p.MaxDegree()+1, work.Make[float64](&ws.Keep, p.MaxDegree()+1)
}

// Cost estimates the multiply-adds in factoring S_k.
func Cost[T scalar.Number](p *problem.Problem[T], k int) float64 {
	hub, longest := float64(p.F.Len(0)-k), float64(p.F.Len(p.F.Count()-1)-k)
	window := hub + min(longest, float64(p.F.Len(0)))
	return float64(p.F.Count()-1) * (longest + float64(p.F.Len(0))) * window * window
}

// Bound implements Engine.
func (s *Orthogonal[T]) Bound(k int) float64 { return s.bound(k, s.sigma(k)) }

// Level implements Engine.
func (s *Orthogonal[T]) Level(k int) float64 { return s.sigma(k) / rounding }

func (s *Orthogonal[T]) sigma(k int) float64 {
	switch {
	case s.inverses[k] > 0:
	case s.unit.Count() == 2:
		s.extend(k)
	default:
		mark := s.ws.Temp.Mark()
		s.qr.Factor(s.ws, matrix(&s.ws.Temp, s.unit, k), arrow.Scaling{}, nil)
		s.inverses[k] = s.qr.QR.InverseNorm()
		s.ws.Temp.Release(mark)
	}
	return 1 / s.inverses[k]
}

// extend updates a pair's factorization to hold degree k. It grows by at least
// half, and by whole vectors, so that there are few updates.
func (s *Orthogonal[T]) extend(k int) {
	from := s.lowest
	width := s.p.MaxDegree() + 1 - from
	s.lowest = max(1, min(k, from-max(8, width/2)))
	s.qr.Nest(s.ws, matrix(&s.ws.Keep, s.unit, s.lowest), width > 0)
	mark := s.ws.Temp.Mark()
	leading := work.Raw[float64](&s.ws.Temp, s.columns(s.lowest))
	s.qr.QR.InverseNorms(leading)
	for k := s.lowest; k < from; k++ {
		s.inverses[k] = leading[s.columns(k)-1]
	}
	s.ws.Temp.Release(mark)
}

// Top implements Engine.
func (s *Orthogonal[T]) Top(limit int, distance float64) int {
	admits := func(k int) bool { return s.Bound(k) <= distance }
	if s.unit.Count() > 2 {
		return descend(limit, admits)
	}
	for limit > 0 && !admits(limit) {
		limit--
	}
	return limit
}

// Cofactors implements Engine.
func (s *Orthogonal[T]) Cofactors(x poly.Set[T]) bool {
	k, temp := x.Len(0)-1, &s.ws.Temp
	mark := temp.Mark()
	m, y := matrix(temp, s.unit, k), work.Raw[T](temp, s.columns(k))
	v := poly.Set[T]{Data: x.Data[k+1:], Offsets: m.Cols}
	if s.unit.Count() == 2 {
		s.sigma(k)
		s.qr.QR.SmallestSingular(y, rounding)
		arrow.Unnest(v.Data, y, m.Width(0))
	} else {
		s.qr.Factor(s.ws, m, arrow.Scaling{}, nil)
		s.qr.QR.SmallestSingular(y, rounding)
		s.qr.Unpermute(v.Data, y)
	}
	s.denormalize(v)
	temp.Release(mark)
	return true
}
