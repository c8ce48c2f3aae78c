package fourier

import "uvgcd/core/internal/scalar"

var wide = arithmetic[scalar.Wide]{split: splitWide, join: joinWide, fillRoots: fillRootsWide, flops: 40}

var one = scalar.Widen(1.0)

// rootWide refines root by Newton's iteration on z^size = 1. The first step leaves an error of size·ε².
func rootWide(k, size int) scalar.Wide {
	z := scalar.Widen(root(k, size))
	for range 2 {
		power := one
		for square, n := z, size; n > 0; square, n = square.Mul(square), n/2 {
			if n%2 == 1 {
				power = power.Mul(square)
			}
		}
		z = z.Add(scalar.Widen(scalar.Scale(z.Hi*power.Add(one.Neg()).Hi, -1/float64(size))))
	}
	return z
}

// fillRootsWide makes root k from those for the bits of k, so that errors grow as log(size).
func fillRootsWide(roots []scalar.Wide, size int) {
	roots[0] = one
	for bit := 1; bit < len(roots); bit *= 2 {
		w := rootWide(bit, size)
		for k := bit; k < min(2*bit, len(roots)); k++ {
			roots[k] = roots[k-bit].Mul(w)
		}
	}
}

// twoWide is the transform of length 2.
func twoWide(a, b scalar.Wide) (sum, difference scalar.Wide) {
	re, e1 := scalar.TwoSum(real(a.Hi), real(b.Hi))
	im, e2 := scalar.TwoSum(imag(a.Hi), imag(b.Hi))
	sum = scalar.Wide{Hi: complex(re, im), Lo: a.Lo + b.Lo + complex(e1, e2)}
	re, e1 = scalar.TwoSum(real(a.Hi), -real(b.Hi))
	im, e2 = scalar.TwoSum(imag(a.Hi), -imag(b.Hi))
	return sum, scalar.Wide{Hi: complex(re, im), Lo: a.Lo - b.Lo + complex(e1, e2)}
}

// sin60Lo is sin60 less its nearest double.
const sin60Lo = sin60 - 0x1.bb67ae8584caap-1

func threeWide(a, b, c scalar.Wide) (x, y, z scalar.Wide) {
	sum, d := twoWide(b, c)
	middle := a.LooseAdd(scalar.Wide{Hi: scalar.Scale(sum.Hi, -0.5), Lo: scalar.Scale(sum.Lo, -0.5)})
	y, z = twoWide(middle, d.LooseMul(scalar.Wide{Hi: complex(0, -sin60), Lo: complex(0, -sin60Lo)}))
	return a.LooseAdd(sum), y, z
}

func splitWide(x []scalar.Wide, l *level[scalar.Wide]) {
	roots, n := l.roots, l.size/l.radix
	for ; len(x) > 0; x = x[l.size:] {
		a, b := x[:n], x[n:][:n]
		if l.radix == 2 {
			a[0], b[0] = twoWide(a[0], b[0])
			for j := 1; j < n; j++ {
				sum, difference := twoWide(a[j], b[j])
				a[j] = sum
				b[j] = difference.LooseMul(roots[j])
			}
			continue
		}
		c := x[2*n:][:n]
		for j, w := range roots[:n] {
			p, q, r := threeWide(a[j], b[j], c[j])
			a[j], b[j], c[j] = p, q.LooseMul(w), r.LooseMul(roots[2*j])
		}
	}
}

func joinWide(x []scalar.Wide, l *level[scalar.Wide]) {
	roots, n := l.roots, l.size/l.radix
	for ; len(x) > 0; x = x[l.size:] {
		a, b := x[:n], x[n:][:n]
		if l.radix == 2 {
			a[0], b[0] = twoWide(a[0], b[0])
			for j := 1; j < n; j++ {
				a[j], b[j] = twoWide(a[j], b[j].LooseMul(roots[j]))
			}
			continue
		}
		c := x[2*n:][:n]
		for j, w := range roots[:n] {
			a[j], b[j], c[j] = threeWide(a[j], b[j].LooseMul(w), c[j].LooseMul(roots[2*j]))
		}
	}
}
