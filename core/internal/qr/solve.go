package qr

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
)

// Solve sets x to minimize ‖A·x - b‖, overwriting b, and returns the norm of
// the part of b that A explains. If A is hopelessly singular, x is not finite.
func (f *QR[T]) Solve(x, b []T) (explained float64) {
	clear(x)
	for i, blk := range f.blocks {
		rows := b[blk.row : blk.row+blk.height]
		for _, s := range f.stages {
			if i < s.blocks {
				sweep := f.sweeps[s.firstSweep+i]
				sweep.apply(x, rows)
				f.ws.Tick(len(sweep.vectors))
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
	for i := range s.steps {
		st := &s.steps[i]
		if st.moved >= 0 {
			top[st.col], rows[st.moved] = st.phase*rows[st.moved], rows[st.active]
		}
		if st.active > 0 {
			v, head := vectors[:st.active], scalar.New[T](st.head, 0)
			vectors = vectors[st.active:]
			w := scalar.Scale(head*top[st.col]+kernel.Dot(v, rows), st.tau)
			top[st.col] -= head * w
			kernel.Axpy(-w, v, rows)
		}
	}
}

// SolveNormal overwrites x with (AᴴA)⁻¹x, for the first len(x) columns of A. It
// returns false if the result had to be scaled down to stay in range.
func (f *QR[T]) SolveNormal(x []T) bool { return f.forward(x)+f.backward(x) == 0 }

// Stalled is the ratio of successive estimates of σ_min at which inverse iteration ends.
// By then the other singular vectors are gone, or belong to values almost as small.
const Stalled = 0.99

// SmallestSingular estimates the smallest singular value of the first len(x)
// columns by inverse iteration, and sets x to its vector. The estimate is from
// above. It is loose only below `small`, where the iteration may stop early.
func (f *QR[T]) SmallestSingular(x []T, small float64) float64 {
	poly.Scatter(x)
	sigma := math.Inf(1)
	for {
		shrunk := f.forward(x)
		poly.Normalize(x)
		shrunk += f.backward(x)
		previous := sigma
		sigma = 1 / poly.Normalize(x)
		if shrunk > 0 || !(sigma > 0) {
			return 0
		}
		if !(sigma < Stalled*previous) || sigma < small {
			return sigma
		}
	}
}

// Substitution scales its vector down by huge whenever an entry passes that.
const huge = 0x1p300

func (f *QR[T]) shrink(x []T) {
	poly.Scale(x, 1/huge)
	f.ws.Tick(len(x))
}

// bandRight returns the band entries of row j of R that lie right of the diagonal.
func (f *QR[T]) bandRight(j int) []T {
	row := f.bandR[f.bandAt[j]+j&(kernel.Pad[T](1)-1)+1 : f.bandAt[j+1]]
	return row[:min(len(row), f.band-j-1, f.reach)]
}

// product returns Σ conj(row[i])·x[i]. Each step of a substitution waits for the
// last, so on a short row a plain loop that takes x[0], the newest, last is sooner done.
func product[T scalar.Number](row, x []T) (sum T) {
	if len(row) > kernel.Short {
		return kernel.Dot(row, x)
	}
	x = x[:len(row)]
	for i := len(row) - 1; i >= 0; i-- {
		sum += scalar.Conj(row[i]) * x[i]
	}
	return sum
}

func subtract[T scalar.Number](a T, row, x []T) {
	if len(row) > kernel.Short {
		kernel.Axpy(-a, row, x)
		return
	}
	x = x[:len(row)]
	for i, r := range row {
		x[i] -= a * r
	}
}

// backward solves R·y = x in place and returns how often it scaled down. It
// works on the conjugate, since kernel.Dot conjugates R.
func (f *QR[T]) backward(x []T) (shrunk int) {
	poly.Conjugate(x)
	for j := len(x) - 1; j >= 0; j-- {
		from := max(j+1, f.band)
		y := x[j] - product(f.tailR[j*f.stride+from-f.band:][:len(x)-from], x[from:])
		if j < f.band {
			y -= product(f.bandRight(j), x[j+1:])
		}
		y = scalar.Scale(y, f.inverse[j])
		x[j] = y
		if scalar.Abs2(y) > huge*huge {
			f.shrink(x)
			shrunk++
		}
		f.ws.Tick(rowCost + f.reach + f.stride)
	}
	poly.Conjugate(x)
	return shrunk
}

// forward solves Rᴴ·y = x in the same way.
func (f *QR[T]) forward(x []T) (shrunk int) {
	poly.Conjugate(x)
	for j := range x {
		if x[j] == 0 {
			continue
		}
		y := scalar.Scale(x[j], f.inverse[j])
		x[j] = y
		if scalar.Abs2(y) > huge*huge {
			f.shrink(x)
			y = x[j]
			shrunk++
		}
		if j < f.band {
			subtract(y, f.bandRight(j), x[j+1:])
		}
		from := max(j+1, f.band)
		subtract(y, f.tailR[j*f.stride+from-f.band:][:len(x)-from], x[from:])
		f.ws.Tick(rowCost + f.reach + f.stride)
	}
	poly.Conjugate(x)
	return shrunk
}
