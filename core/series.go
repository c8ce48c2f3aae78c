package core

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/poly"
)

// What the operations need of a result in the options' basis.

func (st *state[T]) kind() basis.Kind { return basis.Kind(st.options.Basis) }

// trim drops the padding, which a Bernstein series does not have. Zero comes back empty.
func (st *state[T]) trim(f []T) []T {
	if trimmed := poly.Trim(f); st.options.Basis != Bernstein || len(trimmed) == 0 {
		return trimmed
	}
	return f
}

// lead returns the coefficient that is 1 once f, which is trimmed and not zero, is normalized.
func (st *state[T]) lead(f []T) T {
	if st.options.Basis == Bernstein {
		return bernstein.Lead(f)
	}
	return f[len(f)-1]
}

// multiply returns a·b, summed in twice the precision.
func (st *state[T]) multiply(a, b []T) []T {
	if st.options.Basis == Bernstein {
		return bernstein.Multiply(&st.ws, a, b)
	}
	product := make([]T, len(a)+len(b)-1)
	basis.Residual(&st.ws, st.kind(), product, a, b, product)
	return product
}
