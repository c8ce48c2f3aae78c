package poly

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Products are direct sums. At the sizes where they matter the vector kernel
// outruns gonum's FFT, and it keeps small coefficients accurate beside large ones.

func isShort[T scalar.Number](a []T) bool { return len(a) > 0 && len(a) <= kernel.Short }

// shorterFirst orders two factors.
func shorterFirst[T scalar.Number](a, b []T) ([]T, []T) {
	if len(a) > len(b) {
		return b, a
	}
	return a, b
}

// AddProduct adds the lowest len(dst) coefficients of a·b to dst.
func AddProduct[T scalar.Number](ws *work.Space, dst, a, b []T) {
	a, b = shorterFirst(a, b)
	if isShort(a) {
		kernel.ShortProduct(dst, a, b)
		ws.Tick(len(a) * len(dst))
		return
	}
	mark := ws.Temp.Mark()
	sum := NewPlanes[T](ws, len(dst))
	sum.AddProduct(ws, Split(ws, a), Split(ws, b), 0)
	sum.AddTo(dst)
	ws.Temp.Release(mark)
}

// AddCorrelation adds Σ_t conj(a[t])·b[t+lag+i] to each dst[i]. With lag 0 it
// is the adjoint of multiplying by a.
func AddCorrelation[T scalar.Number](ws *work.Space, dst, a, b []T, lag int) {
	if isShort(a) {
		kernel.ShortCorrelation(dst, a, b, lag)
		ws.Tick(len(a) * len(dst))
		return
	}
	mark := ws.Temp.Mark()
	sum := NewPlanes[T](ws, len(dst))
	sum.AddProduct(ws, Split(ws, a).Mirror(ws), Split(ws, b), len(a)-1+lag)
	sum.AddTo(dst)
	ws.Temp.Release(mark)
}

// Residual sets dst to a·b - f, computed in twice the precision and rounded once.
func Residual[T scalar.Number](ws *work.Space, dst, a, b, f []T) {
	a, b = shorterFirst(a, b)
	if isShort(a) {
		kernel.ShortResidual(dst, a, b, f)
		ws.Tick(len(a) * len(f))
		return
	}
	mark := ws.Temp.Mark()
	hi, lo := Split(ws, f), NewPlanes[T](ws, len(f))
	hi.Scale(-1)
	hi.accumulate(ws, lo, Split(ws, a), Split(ws, b), 0)
	kernel.Axpy(1, lo.data, hi.data)
	clear(dst)
	hi.AddTo(dst)
	ws.Temp.Release(mark)
}

// AbsProduct sets dst to |a|·|b|, the size of the terms that make up a·b.
func AbsProduct[T scalar.Number](ws *work.Space, dst []float64, a, b []T) {
	a, b = shorterFirst(a, b)
	if isShort(a) && !scalar.IsComplex[T]() {
		kernel.ShortAbsProduct(dst, scalar.Doubles(a), scalar.Doubles(b))
		return
	}
	mark := ws.Temp.Mark()
	clear(dst)
	AddProduct(ws, dst, Abs(ws, a), Abs(ws, b))
	ws.Temp.Release(mark)
}

// Abs returns the moduli of f's coefficients, in ws.Temp.
func Abs[T scalar.Number](ws *work.Space, f []T) []float64 {
	sizes := work.Raw[float64](&ws.Temp, len(f))
	for i, c := range f {
		sizes[i] = scalar.Abs(c)
	}
	return sizes
}
