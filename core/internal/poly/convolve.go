package poly

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Products are direct sums. At the sizes where they matter the vector kernel
// outruns gonum's FFT, and it keeps small coefficients accurate beside large ones.

// strip is how many outputs share one call of the kernel and one range of taps.
const strip = 64

// AddProduct adds the lowest len(dst) coefficients of a·b to dst.
func AddProduct[T scalar.Number](ws *work.Space, dst, a, b []T) {
	accumulate(ws, dst, operand[T]{x: a}, operand[T]{x: b}, 0, false)
}

// AddCorrelation adds Σ_t conj(a[t])·b[t+lag+i] to each dst[i]. With lag 0 it
// is the adjoint of multiplying by a.
func AddCorrelation[T scalar.Number](ws *work.Space, dst, a, b []T, lag int) {
	accumulate(ws, dst, operand[T]{x: a, mirrored: true}, operand[T]{x: b}, len(a)-1+lag, false)
}

// Residual sets dst to a·b - f, computed in twice the precision and rounded once.
func Residual[T scalar.Number](ws *work.Space, dst, a, b, f []T) {
	for i, c := range f {
		dst[i] = -c
	}
	accumulate(ws, dst, operand[T]{x: a}, operand[T]{x: b}, 0, true)
}

// AbsProduct sets dst to |a|·|b|, the size of the terms that make up a·b.
func AbsProduct[T scalar.Number](ws *work.Space, dst []float64, a, b []T) {
	mark := ws.Temp.Mark()
	sizes := work.Raw[float64](&ws.Temp, len(a)+len(b))
	for i, c := range a {
		sizes[i] = scalar.Abs(c)
	}
	for i, c := range b {
		sizes[len(a)+i] = scalar.Abs(c)
	}
	clear(dst)
	AddProduct(ws, dst, sizes[:len(a)], sizes[len(a):])
	ws.Temp.Release(mark)
}

// An operand is a vector, reversed and conjugated if mirrored.
type operand[T scalar.Number] struct {
	x        []T
	mirrored bool
}

// plane returns sign times the real (part 0) or imaginary (part 1) parts of o,
// between two margins of zeros.
func (o operand[T]) plane(ws *work.Space, part int, sign float64, margin int) []float64 {
	n, width, d := len(o.x), scalar.Width[T](), scalar.Doubles(o.x)
	out := work.Raw[float64](&ws.Temp, n+2*margin)
	clear(out[:margin])
	clear(out[margin+n:])
	body := out[margin : margin+n]
	switch {
	case o.mirrored:
		sign *= float64(1 - 2*part)
		for i := range body {
			body[i] = sign * d[(n-1-i)*width+part]
		}
	case width == 1:
		copy(body, d)
	default:
		for i := range body {
			body[i] = sign * d[i*width+part]
		}
	}
	return out
}

// accumulate adds coefficient first+i of a·b to each dst[i]. Complex data goes
// through the real kernels, as four products of planes.
func accumulate[T scalar.Number](ws *work.Space, dst []T, a, b operand[T], first int, twice bool) {
	if len(a.x) > len(b.x) {
		a, b = b, a
	}
	mark := ws.Temp.Mark()
	width, d := scalar.Width[T](), scalar.Doubles(dst)
	margin := min(strip, kernel.Pad[float64](len(dst)))
	// (re, im) of a·b is (a.re·b.re - a.im·b.im, a.im·b.re + a.re·b.im).
	var taps [2][2][]float64
	var signal [2][]float64
	taps[0][0], signal[0] = a.plane(ws, 0, 1, 0), b.plane(ws, 0, 1, margin)
	if width == 2 {
		taps[0][1], taps[1][0], taps[1][1] = a.plane(ws, 1, -1, 0), a.plane(ws, 1, 1, 0), taps[0][0]
		signal[1] = b.plane(ws, 1, 1, margin)
	}
	sums := work.Raw[float64](&ws.Temp, 2*margin)
	for at := 0; at < len(dst); at += strip {
		count, power := min(strip, len(dst)-at), first+at
		from, to := max(0, power-len(b.x)+1), min(len(a.x), power+count)
		if from >= to {
			continue
		}
		padded := kernel.Pad[float64](count)
		hi, lo := sums[:padded], sums[margin:margin+padded]
		for part := range width {
			out := d[at*width+part:]
			clear(sums)
			if twice {
				for i := range count {
					hi[i] = out[i*width]
				}
			}
			for term := range width {
				window := signal[term][margin+power-to+1:]
				if twice {
					kernel.ConvolveTwice(hi, lo, taps[part][term][from:to], window)
				} else {
					kernel.Convolve(hi, taps[part][term][from:to], window)
				}
			}
			switch {
			case twice:
				for i := range count {
					out[i*width] = hi[i] + lo[i]
				}
			case width == 1:
				kernel.Axpy(1, hi[:count], out)
			default:
				for i := range count {
					out[i*width] += hi[i]
				}
			}
		}
		ws.Tick(count * (to - from))
	}
	ws.Temp.Release(mark)
}
