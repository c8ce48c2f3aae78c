package qr

import "uvgcd/core/internal/scalar"

// Dense is a Source with no band, stored by rows.
type Dense[T scalar.Number] struct {
	Data []T
	Cols int
}

// Span implements Source.
func (d *Dense[T]) Span(int) (lo, hi int) { return 0, 0 }

// Fill implements Source.
func (d *Dense[T]) Fill(row int, _ []T, _ int, tail []T, tailAt int) {
	copy(tail, d.Data[row*d.Cols+tailAt:(row+1)*d.Cols])
}
