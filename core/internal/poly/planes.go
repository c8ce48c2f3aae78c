package poly

import (
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Strip is the most outputs that share one call of the kernel and one range of taps.
const Strip = 8 * kernel.Lanes

// Planes is a polynomial as the convolution kernels take it: the real parts and
// then any imaginary parts, with a strip of zeros on each side of both. One that
// enters many products is worth keeping in this form. It lives in ws.Temp.
type Planes[T scalar.Number] struct {
	data []float64
	n    int
}

func planeSize(n int) int { return kernel.Pad[float64](n) + Strip }

// NewPlanes returns n zero coefficients.
func NewPlanes[T scalar.Number](ws *work.Space, n int) Planes[T] {
	return Planes[T]{work.Make[float64](&ws.Temp, scalar.Width[T]()*planeSize(n)+Strip), n}
}

// Split converts f.
func Split[T scalar.Number](ws *work.Space, f []T) Planes[T] {
	p, d := NewPlanes[T](ws, len(f)), scalar.Doubles(f)
	if !scalar.IsComplex[T]() {
		copy(p.plane(0), d)
		return p
	}
	re, im := p.plane(0), p.plane(1)
	for i := range re {
		re[i], im[i] = d[2*i], d[2*i+1]
	}
	return p
}

func (p Planes[T]) start(part int) int       { return Strip + part*planeSize(p.n) }
func (p Planes[T]) plane(part int) []float64 { return p.data[p.start(part):][:p.n] }

// Mirror returns p reversed and conjugated.
func (p Planes[T]) Mirror(ws *work.Space) Planes[T] {
	mirror := NewPlanes[T](ws, p.n)
	for part := range scalar.Width[T]() {
		in, out, sign := p.plane(part), mirror.plane(part), float64(1-2*part)
		for i, c := range in {
			out[len(out)-1-i] = sign * c
		}
	}
	return mirror
}

// AddTo adds p to f, of the same length.
func (p Planes[T]) AddTo(f []T) {
	d := scalar.Doubles(f)
	if !scalar.IsComplex[T]() {
		kernel.Axpy(1, p.plane(0), d)
		return
	}
	re, im := p.plane(0), p.plane(1)
	for i := range re {
		d[2*i], d[2*i+1] = d[2*i]+re[i], d[2*i+1]+im[i]
	}
}

// Scale multiplies p by s.
func (p Planes[T]) Scale(s float64) { Scale(p.data[Strip:len(p.data)-Strip], s) }

// AddScaled adds a·x to p, of the same length.
func (p Planes[T]) AddScaled(a T, x Planes[T]) {
	re, im := scalar.Parts(a)
	if kernel.Axpy(re, x.data[Strip:len(x.data)-Strip], p.data[Strip:]); scalar.IsComplex[T]() {
		kernel.Axpy(-im, x.plane(1), p.plane(0))
		kernel.Axpy(im, x.plane(0), p.plane(1))
	}
}

// AddProduct adds coefficient first+i of a·b to each coefficient i of p.
func (p Planes[T]) AddProduct(ws *work.Space, a, b Planes[T], first int) {
	p.accumulate(ws, Planes[T]{}, a, b, first)
}

// accumulate is AddProduct, in twice the precision if lo is given to hold the errors.
func (p Planes[T]) accumulate(ws *work.Space, lo, a, b Planes[T], first int) {
	if a.n > b.n {
		a, b = b, a
	}
	width, tile := scalar.Width[T](), kernel.ConvolveTile()
	for at := 0; at < p.n; at += tile {
		count, power := min(tile, p.n-at), first+at
		from, to := max(0, power-b.n+1), min(a.n, power+count)
		if from >= to {
			continue
		}
		for part := range width {
			lower := p.start(part) + at
			upper := lower + kernel.Pad[float64](count)
			// (re, im) of a·b is (a.re·b.re - a.im·b.im, a.im·b.re + a.re·b.im).
			for term := range width {
				taps, window := a.plane(part ^ term)[from:to], b.data[b.start(term)+power-to+1:]
				sign := float64(1 - 2*(term&^part))
				if lo.data == nil {
					kernel.Convolve(p.data[lower:upper], taps, window, sign)
				} else {
					kernel.ConvolveTwice(p.data[lower:upper], lo.data[lower:], taps, window, sign)
				}
			}
			for i := lower + count; i < upper; i++ { // the kernels spill into the zeros
				p.data[i] = 0
			}
		}
		ws.Tick(count * (to - from))
	}
}
