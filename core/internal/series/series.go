// Package series trims, multiplies and normalizes results in any of the bases.
package series

import (
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Trim drops the padding, which a Bernstein series does not have. Zero comes back empty.
func Trim[T scalar.Number](kind basis.Kind, f []T) []T {
	if trimmed := poly.Trim(f); kind != basis.Bernstein || len(trimmed) == 0 {
		return trimmed
	}
	return f
}

// Lead returns the coefficient that is 1 once f, which is trimmed and not zero, is normalized.
func Lead[T scalar.Number](kind basis.Kind, f []T) T {
	if kind == basis.Bernstein {
		return bernstein.Lead(f)
	}
	return f[len(f)-1]
}

// Multiply returns a·b, summed in twice the precision.
func Multiply[T scalar.Number](ws *work.Space, kind basis.Kind, a, b []T) []T {
	if kind == basis.Bernstein {
		return bernstein.Multiply(ws, a, b)
	}
	product := make([]T, len(a)+len(b)-1)
	basis.Residual(ws, kind, product, a, b, product)
	return product
}
