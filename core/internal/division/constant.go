package division

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// ByConstant returns f/d. It aborts if that overflows, or loses a root by underflow at an end.
func ByConstant[T scalar.Number](f []T, d T) []T {
	quotient := make([]T, len(f))
	poly.Divide(quotient, f, d)
	if !poly.AllFinite(quotient) || len(poly.Trim(quotient)) != len(poly.Trim(f)) || poly.ZeroRoots(quotient) != poly.ZeroRoots(f) {
		panic(work.Abort{Err: problem.ErrRange})
	}
	return quotient
}
