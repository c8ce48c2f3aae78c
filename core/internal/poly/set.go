// Package poly is arithmetic on coefficient vectors, lowest power first.
package poly

import (
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Set is several vectors laid end to end, so that it is also one vector.
type Set[T scalar.Number] struct {
	Data    []T
	Offsets []int // vector i is Data[Offsets[i]:Offsets[i+1]]; shared, never changed
}

// NewSet returns a zeroed Set with the given offsets.
func NewSet[T scalar.Number](a *work.Arena, offsets []int) Set[T] {
	return Set[T]{work.Make[T](a, offsets[len(offsets)-1]), offsets}
}

// Offsets lays out count vectors, the i-th of the given length.
func Offsets(a *work.Arena, count int, length func(i int) int) []int {
	offsets := work.Make[int](a, count+1)
	for i := range count {
		offsets[i+1] = offsets[i] + length(i)
	}
	return offsets
}

// Count returns the number of vectors.
func (s *Set[T]) Count() int { return len(s.Offsets) - 1 }

// Len returns the length of vector i.
func (s *Set[T]) Len(i int) int { return s.Offsets[i+1] - s.Offsets[i] }

// At returns vector i.
func (s *Set[T]) At(i int) []T {
	to := s.Offsets[i+1]
	return s.Data[s.Offsets[i]:to:to]
}

// Rest returns a view without the first vector. Its Data is still the whole.
func (s *Set[T]) Rest() Set[T] { return Set[T]{s.Data, s.Offsets[1:]} }

// With returns a Set of the same shape over other data.
func (s *Set[T]) With(data []T) Set[T] { return Set[T]{data, s.Offsets} }

// Clone returns a copy of the data, in the same shape.
func (s *Set[T]) Clone(a *work.Arena) Set[T] { return s.With(work.Clone(a, s.Data)) }

// Part returns the piece of x that lies where vector i does.
func Part[E any](x []E, offsets []int, i int) []E { return x[offsets[i]:offsets[i+1]] }
