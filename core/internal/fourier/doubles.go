package fourier

import "math"

var doubles = arithmetic[complex128]{split: split, join: join, fillRoots: fillRoots, flops: 5}

// root returns exp(-2πi·k/size).
func root(k, size int) complex128 {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(size))
	return complex(cos, sin)
}

func fillRoots(roots []complex128, size int) {
	for k := range roots {
		roots[k] = root(k, size)
	}
}

const sin60 = 0.866025403784438646763723170752936183471402626905190314

// three is the transform of length 3.
func three(a, b, c complex128) (x, y, z complex128) {
	sum, d := b+c, b-c
	middle, turn := a-complex(real(sum)/2, imag(sum)/2), complex(sin60*imag(d), -sin60*real(d))
	return a + sum, middle + turn, middle - turn
}

func split(x []complex128, l *level[complex128]) {
	roots, n := l.roots, l.size/l.radix
	for ; len(x) > 0; x = x[l.size:] {
		a, b := x[:n], x[n:][:n]
		if l.radix == 2 {
			for j, w := range roots[:n] {
				a[j], b[j] = a[j]+b[j], (a[j]-b[j])*w
			}
			continue
		}
		c := x[2*n:][:n]
		for j, w := range roots[:n] {
			p, q, r := three(a[j], b[j], c[j])
			a[j], b[j], c[j] = p, q*w, r*roots[2*j]
		}
	}
}

func join(x []complex128, l *level[complex128]) {
	roots, n := l.roots, l.size/l.radix
	for ; len(x) > 0; x = x[l.size:] {
		a, b := x[:n], x[n:][:n]
		if l.radix == 2 {
			for j, w := range roots[:n] {
				turned := b[j] * w
				a[j], b[j] = a[j]+turned, a[j]-turned
			}
			continue
		}
		c := x[2*n:][:n]
		for j, w := range roots[:n] {
			a[j], b[j], c[j] = three(a[j], b[j]*w, c[j]*roots[2*j])
		}
	}
}
