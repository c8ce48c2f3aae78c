package qr

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Solve sets x to minimize ‖A·x - b‖, overwriting b, and returns the norm of
// the part of b that A explains. If A is hopelessly singular, x is not finite.
func (f *QR[T]) Solve(x, b []T) (explained float64) {
	clear(x)
	for i, blk := range f.blocks {
		rows := b[blk.row : blk.row+blk.height]
		for _, s := range f.stages {
			if i < s.blocks {
				f.sweeps[s.firstSweep+i].apply(x, rows)
			}
		}
	}
	explained = poly.Norm(x)
	if shrunk := f.backward(x); shrunk > 0 {
		poly.Scale(x, math.Pow(huge, float64(shrunk)))
	}
	return explained
}

func (s sweep[T]) apply(top, rows []T) {
	vectors := s.vectors
	for _, st := range s.steps {
		if st.moved >= 0 {
			top[st.col], rows[st.moved] = rows[st.moved], rows[st.active]
		}
		if st.tau != 0 {
			v := vectors[:st.active]
			vectors = vectors[st.active:]
			w := scalar.Scale(top[st.col]+kernel.Dot(v, rows), st.tau)
			top[st.col] -= w
			kernel.Axpy(-w, v, rows)
		}
	}
}

// SolveNormal overwrites x with (AᴴA)⁻¹x, for the first len(x) columns of A. It
// returns false if the result had to be scaled down to stay in range.
func (f *QR[T]) SolveNormal(x []T) bool { return f.forward(x)+f.backward(x) == 0 }

// SmallestSingular estimates the smallest singular value of the first len(x)
// columns by inverse iteration, and sets x to its vector. The estimate is from
// above. It is loose only below `small`, where the iteration may stop early.
func (f *QR[T]) SmallestSingular(x []T, small float64) float64 {
	poly.Scatter(x)
	sigma := math.Inf(1)
	for range 12 {
		shrunk := f.forward(x)
		poly.Normalize(x)
		shrunk += f.backward(x)
		previous := sigma
		if sigma = 1 / poly.Normalize(x); shrunk > 0 || !(sigma > 0) {
			return 0
		}
		if sigma > 0.97*previous || previous < small {
			break
		}
	}
	return sigma
}

// SmallestPivot returns the least |R[j,j]| among the first n, which is no less
// than those columns' smallest singular value.
func (f *QR[T]) SmallestPivot(n int) float64 {
	var largest float64
	for _, inverse := range f.inverse[:n] {
		if s := scalar.Abs2(inverse); s > largest {
			largest = s
		}
	}
	return 1 / math.Sqrt(largest)
}

// InverseRowNorms sets dst[j] to the norm of row j of R⁻¹, which is how far
// unknown j can move for a unit change in b.
func (f *QR[T]) InverseRowNorms(dst []float64) {
	mark := f.ws.Temp.Mark()
	x := work.Raw[T](&f.ws.Temp, f.cols)
	for j := range dst {
		clear(x)
		x[j] = 1
		shrunk := f.forward(x)
		dst[j] = poly.Norm(x) * math.Pow(huge, float64(shrunk))
	}
	f.ws.Temp.Release(mark)
}

// Substitution scales its vector down by huge whenever an entry passes that.
const huge = 0x1p300

// right returns the entries of row j of R between the diagonal and column n, and
// the column where the tail part starts. The band part starts at column j+1.
func (f *QR[T]) right(j, n int) (band, tail []T, tailAt int) {
	if j < f.band {
		band = f.bandR[f.bandAt[j]+j-floor[T](j)+1 : f.bandAt[j+1]]
		band = band[:min(len(band), f.band-j-1)]
	}
	tailAt = max(j+1, f.band)
	return band, f.tailR[j*f.stride+tailAt-f.band:][:n-tailAt], tailAt
}

// backward solves R·y = x in place and returns how often it scaled down. It
// works on the conjugate, since kernel.Dot conjugates R.
func (f *QR[T]) backward(x []T) (shrunk int) {
	poly.Conjugate(x)
	for j := len(x) - 1; j >= 0; j-- {
		band, tail, tailAt := f.right(j, len(x))
		sum := kernel.Dot(tail, x[tailAt:])
		if len(band) > 0 {
			sum += kernel.Dot(band, x[j+1:])
		}
		if x[j] = (x[j] - sum) * scalar.Conj(f.inverse[j]); scalar.Abs2(x[j]) > huge*huge {
			poly.Scale(x, 1/huge)
			shrunk++
		}
	}
	poly.Conjugate(x)
	f.ws.Tick(len(x) * f.stride)
	return shrunk
}

// forward solves Rᴴ·y = x in the same way.
func (f *QR[T]) forward(x []T) (shrunk int) {
	poly.Conjugate(x)
	for j := range x {
		if x[j] == 0 {
			continue
		}
		if x[j] *= f.inverse[j]; scalar.Abs2(x[j]) > huge*huge {
			poly.Scale(x, 1/huge)
			shrunk++
		}
		band, tail, tailAt := f.right(j, len(x))
		if len(band) > 0 {
			kernel.Axpy(-x[j], band, x[j+1:])
		}
		kernel.Axpy(-x[j], tail, x[tailAt:])
	}
	poly.Conjugate(x)
	f.ws.Tick(len(x) * f.stride)
	return shrunk
}
