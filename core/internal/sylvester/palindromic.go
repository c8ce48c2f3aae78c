package sylvester

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Palindromic is the Structured engine for Chebyshev series. Their own Sylvester
// matrix is not Toeplitz, but that of their palindromes is, and a common factor
// of degree k gives those one of degree 2k.
type Palindromic[T scalar.Number] struct {
	palindromes problem.Problem[T]
	inner       Structured[T]
}

// Reset implements Engine.
func (s *Palindromic[T]) Reset(ws *work.Space, p *problem.Problem[T]) {
	s.palindromes = p.Palindromes(&ws.Keep)
	s.inner.Reset(ws, &s.palindromes)
}

// Bound implements Engine.
func (s *Palindromic[T]) Bound(k int) float64 { return s.inner.Bound(2 * k) }

// Level implements Engine.
func (s *Palindromic[T]) Level(k int) float64 { return s.inner.Level(2 * k) }

// Top implements Engine.
func (s *Palindromic[T]) Top(limit int, distance float64) int {
	return s.inner.Top(2*limit, distance) / 2
}

// Cofactors implements Engine.
func (s *Palindromic[T]) Cofactors(x poly.Set[T]) bool {
	temp := &s.inner.ws.Temp
	defer temp.Release(temp.Mark())
	whole := poly.NewSet[T](temp, basis.PalindromeOffsets(temp, x.Offsets))
	if !s.inner.Cofactors(whole) {
		return false
	}
	for i := 1; i < x.Count(); i++ {
		basis.Fold(x.At(i), whole.At(i))
	}
	return true
}
