package model

import (
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/residue"
	"uvgcd/core/internal/zpk"
)

// Expand returns the partial fractions of the first output, from its exact transfer function.
func (t *Transfer[T]) Expand() residue.Expansion[T] {
	return exact.Expand[T](t.space, t.Polys[0], t.Polys[1], false, residue.Merging{})
}

// Gather returns that expansion with its scattered poles made whole: all within a literal tolerance, or
// else those that keep the response or that rounding explains, and that have no zero among them.
func (t *Transfer[T]) Gather(e residue.Expansion[T], tol float64, isLiteral bool) residue.Expansion[T] {
	scatter, poles := t.scatter(tol), basis.Repeated(e.Poles, e.Multiplicities)
	if isLiteral {
		scatter.Change = 0
	}
	gathered := zpk.Gather(t.ws, poles, nil, scatter)
	if slices.Equal(poles, gathered) { // which spares finding the zeros
		return e
	}
	t.FindRoots()
	zeros := slices.SortedFunc(slices.Values(t.Roots.Zeros[0]), aberth.Compare)
	if !isLiteral {
		gathered = zpk.Gather(t.ws, poles, zeros, scatter)
	}
	if slices.Equal(poles, gathered) {
		return e
	}
	return residue.FromRoots[T](t.ws, zeros, gathered, t.Roots.Gains[0])
}
