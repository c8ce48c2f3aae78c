package kernel

import "uvgcd/core/internal/scalar"

// The NEON kernels in this file are Go round an inner loop in assembly.

// gramNEON is Gram. It writes out W·C(x) one tile of columns at a time, for the rows where that is not 0.
func gramNEON[T scalar.Number](out []T, stride, corner int, a, x []T, weight []float64, tile []T) {
	tileColumns, cols := Pad[T](1), len(weight)-len(x)+1
	for c := 0; c < cols; c += tileColumns {
		n := min(tileColumns, cols-c)
		height := len(x) + n - 1
		clear(tile[:height*tileColumns])
		for k := range n {
			column := tile[k*(tileColumns+1):]
			for s, w := range weight[c+k:][:len(x)] {
				column[s*tileColumns] = scalar.Scale(x[s], w)
			}
		}
		add := func(out, a []T) {
			from, to := max(0, c-len(a)+1), min(len(weight)-len(a)+1, c+height)
			if start := first(out[from*stride+c:]); scalar.IsComplex[T]() {
				gramTileComplex(start, 2*stride, to-from, 2*n, first(a), len(a), first(tile), height, from-c)
			} else {
				gramTileReal(start, stride, to-from, n, first(a), len(a), first(tile), height, from-c)
			}
		}
		if add(out, a); corner != 0 {
			add(out[corner:], x)
		}
	}
}

// hornerNEON is Plain or Twice.
func (h *Horner) hornerNEON(z Block, f []Term, resume, isTwice bool) {
	if !resume {
		h.Value, h.Slope, h.Terms = [2]Vector{}, [2]Vector{}, Vector{}
	}
	if !resume || !isTwice {
		h.ValueLo, h.SlopeLo = [2]Vector{}, [2]Vector{}
	}
	for i := range z.N {
		h.modulus[i] = scalar.Abs(z.at(i))
	}
	for i := 0; i < z.N; i += 2 {
		if isTwice {
			hornerTwiceTwo(&h.Gain[i], &z.Re[i], &z.Im[i], &f[0].Re, len(f))
		} else if i%4 == 0 {
			hornerFour(&h.Gain[i], &z.Re[i], &z.Im[i], &f[0].Re, len(f))
		}
	}
}

// pullNEON is pullPortable, to about five digits. It applies the unit last, if that leaves 1/|d|² in range.
func pullNEON(z complex128, unit float64, re, im []float64) (pull complex128, squares float64) {
	if unit > 0x1p-100 && unit < 0x1p100 {
		even, size := len(re)&^1, 1/unit
		pull, squares = pullPortable(z, unit, re[even:], im[even:])
		pullRe, pullIm, more := pullPairs(real(z)*size, imag(z)*size, touching*size*size, first(re), first(im), even)
		if sum := complex(pullRe*size, pullIm*size); scalar.IsFinite(sum) { // as it is if the points are
			return pull + sum, squares + more*size*size
		}
	}
	return pullPortable(z, unit, re, im)
}
