// Package fourier is the discrete Fourier transform for convolutions, in doubles
// and in twice the precision. A spectrum stays in digit-reversed order,
// which a product of spectra does not notice.
//
// gonum's transform has only doubles, takes several times as long, and can neither
// be interrupted nor draw on a budget.
package fourier

import (
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Size returns the least even length 2^i·3^j from n on.
func Size(n int) int {
	best := 2 * n
	for odd := 1; odd < best; odd *= 3 {
		size := 2 * odd
		for size < n {
			size *= 2
		}
		best = min(best, size)
	}
	return best
}

// A Transform serves one length from Size, and the powers of two that divide it.
// For a power of two, the first half of a spectrum holds the even frequencies.
type Transform[E complex128 | scalar.Wide] struct {
	ws     *work.Space
	levels []level[E]
	*arithmetic[E]
}

// A level splits blocks of a size into so many, with the powers of exp(-2πi/size).
type level[E any] struct {
	size, radix int
	roots       []E
}

// An arithmetic is the loops for one type of number.
type arithmetic[E any] struct {
	// split is a level's butterflies on each block of x, and join is its transpose.
	split, join func(x []E, l *level[E])
	fillRoots   func(roots []E, size int)
	flops       int // for each number, at each level
}

// New returns a transform in doubles, with its tables in ws.Temp.
func New(ws *work.Space, size int) *Transform[complex128] { return newTransform(ws, size, &doubles) }

func newTransform[E complex128 | scalar.Wide](ws *work.Space, size int, a *arithmetic[E]) *Transform[E] {
	t := &Transform[E]{ws: ws, arithmetic: a}
	for size > 1 {
		l := level[E]{size: size, radix: 2}
		if size%3 == 0 {
			l.radix = 3
		}
		size /= l.radix
		l.roots = work.Raw[E](&ws.Temp, l.size-size)
		a.fillRoots(l.roots, l.size)
		t.levels = append(t.levels, l)
	}
	return t
}

// A block of so many numbers stays in the first cache through all its levels.
const cached = 512

// Forward overwrites x with its spectrum.
func (t *Transform[E]) Forward(x []E) { t.forward(x, t.from(len(x))) }

// Backward undoes Forward, but for a factor of len(x).
func (t *Transform[E]) Backward(x []E) {
	t.transposed(x, t.from(len(x)))
	for i, j := 1, len(x)-1; i < j; i, j = i+1, j-1 {
		x[i], x[j] = x[j], x[i]
	}
}

func (t *Transform[E]) from(size int) []level[E] {
	levels := t.levels
	for len(levels) > 0 && levels[0].size != size {
		levels = levels[1:]
	}
	return levels
}

func (t *Transform[E]) forward(x []E, levels []level[E]) {
	if len(x) <= cached {
		for i := range levels {
			t.split(x, &levels[i])
		}
		t.ws.Tick(t.flops * len(x) * len(levels))
		return
	}
	t.split(x, &levels[0])
	t.ws.Tick(t.flops * len(x))
	for size := levels[1].size; len(x) > 0; x = x[size:] {
		t.forward(x[:size], levels[1:])
	}
}

func (t *Transform[E]) transposed(x []E, levels []level[E]) {
	if len(x) <= cached {
		for i := len(levels) - 1; i >= 0; i-- {
			t.join(x, &levels[i])
		}
		t.ws.Tick(t.flops * len(x) * len(levels))
		return
	}
	for rest, size := x, levels[1].size; len(rest) > 0; rest = rest[size:] {
		t.transposed(rest[:size], levels[1:])
	}
	t.join(x, &levels[0])
	t.ws.Tick(t.flops * len(x))
}
