package kernel

import "uvgcd/core/internal/scalar"

func dotPortable[T scalar.Number](x, y []T) T {
	var even, odd T
	y = y[:len(x)]
	i := 1
	for ; i < len(x); i += 2 {
		even += scalar.Conj(x[i-1]) * y[i-1]
		odd += scalar.Conj(x[i]) * y[i]
	}
	if i == len(x) {
		even += scalar.Conj(x[i-1]) * y[i-1]
	}
	return even + odd
}

func axpyPortable[T scalar.Number](a T, x, y []T) {
	y = y[:len(x)]
	for i, xi := range x {
		y[i] += a * xi
	}
}

func reflectPortable[T scalar.Number](r, a []T, stride int, v []T, head, tau float64) {
	h := scalar.New[T](head, 0)
	for j := 0; j < len(r); j += 4 {
		top := r[j : j+4]
		w0, w1, w2, w3 := h*top[0], h*top[1], h*top[2], h*top[3]
		for i, vi := range v {
			row, c := a[i*stride+j:][:4], scalar.Conj(vi)
			w0, w1, w2, w3 = w0+c*row[0], w1+c*row[1], w2+c*row[2], w3+c*row[3]
		}
		w0, w1, w2, w3 = scalar.Scale(w0, tau), scalar.Scale(w1, tau), scalar.Scale(w2, tau), scalar.Scale(w3, tau)
		top[0], top[1], top[2], top[3] = top[0]-h*w0, top[1]-h*w1, top[2]-h*w2, top[3]-h*w3
		for i, vi := range v {
			row := a[i*stride+j:][:4]
			row[0], row[1], row[2], row[3] = row[0]-vi*w0, row[1]-vi*w1, row[2]-vi*w2, row[3]-vi*w3
		}
	}
}

func substitutePortable[T scalar.Number](x, a []T, stride int, v []T, scale float64) (squares float64) {
	for j := 0; j < len(x); j += 4 {
		y0, y1, y2, y3 := scalar.Scale(x[j], scale), scalar.Scale(x[j+1], scale), scalar.Scale(x[j+2], scale), scalar.Scale(x[j+3], scale)
		squares += (scalar.Abs2(y0) + scalar.Abs2(y1)) + (scalar.Abs2(y2) + scalar.Abs2(y3))
		for i, vi := range v {
			row := a[i*stride+j:][:4]
			row[0], row[1], row[2], row[3] = row[0]-vi*y0, row[1]-vi*y1, row[2]-vi*y2, row[3]-vi*y3
		}
	}
	return squares
}

// latticePortable, like some other twins, goes through the hot kernels, so that a partial set speeds it too.
func latticePortable[T scalar.Number](b, f []T, stride int, gains []T, s float64) float64 {
	for c := range len(gains) / 2 {
		Axpy(-gains[2*c], b, f[c*stride:])
	}
	for i := range b {
		b[i] = scalar.Scale(b[i], s)
	}
	for c := range len(gains) / 2 {
		Axpy(-gains[2*c+1], f[c*stride:][:len(b)], b)
	}
	return Squares(b)
}

func convolvePortable(out, a, x []float64, sign float64) {
	for i := 0; i < len(out); i += 4 {
		var s0, s1, s2, s3 float64
		for j, aj := range a {
			window := x[len(a)-1+i-j:][:4]
			s0, s1, s2, s3 = s0+aj*window[0], s1+aj*window[1], s2+aj*window[2], s3+aj*window[3]
		}
		sum := out[i : i+4]
		sum[0], sum[1], sum[2], sum[3] = sum[0]+sign*s0, sum[1]+sign*s1, sum[2]+sign*s2, sum[3]+sign*s3
	}
}

func convolveTwicePortable(hi, lo, a, x []float64, sign float64) {
	for j, aj := range a {
		for i, xi := range x[len(a)-1-j:][:len(hi)] {
			product, productErr := scalar.TwoProduct(sign*aj, xi)
			sum, sumErr := scalar.TwoSum(hi[i], product)
			hi[i] = sum
			lo[i] += productErr + sumErr
		}
	}
}
