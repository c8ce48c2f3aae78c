package core

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"

	"uvgcd/core/internal/scalar"
)

// The oracle for exact problems is schoolbook arithmetic on big.Rat.

// A gaussian is a complex rational number.
type gaussian struct{ re, im *big.Rat }

// number reads a real part and an optional imaginary one.
func number(parts ...string) gaussian {
	re, _ := new(big.Rat).SetString(parts[0])
	im, _ := new(big.Rat).SetString(append(parts, "0")[1])
	return gaussian{re, im}
}

func whole(n int) gaussian { return gaussian{big.NewRat(int64(n), 1), new(big.Rat)} }

func (x gaussian) add(y gaussian) gaussian {
	return gaussian{new(big.Rat).Add(x.re, y.re), new(big.Rat).Add(x.im, y.im)}
}

func (x gaussian) mul(y gaussian) gaussian {
	product := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	return gaussian{new(big.Rat).Sub(product(x.re, y.re), product(x.im, y.im)), new(big.Rat).Add(product(x.re, y.im), product(x.im, y.re))}
}

func (x gaussian) neg() gaussian  { return gaussian{new(big.Rat).Neg(x.re), new(big.Rat).Neg(x.im)} }
func (x gaussian) conj() gaussian { return gaussian{x.re, new(big.Rat).Neg(x.im)} }

func (x gaussian) div(y gaussian) gaussian {
	return x.mul(y.conj()).mul(gaussian{new(big.Rat).Inv(y.mul(y.conj()).re), new(big.Rat)})
}

func (x gaussian) equals(y gaussian) bool { return x.re.Cmp(y.re) == 0 && x.im.Cmp(y.im) == 0 }

func (x gaussian) nearest() complex128 {
	re, _ := x.re.Float64()
	im, _ := x.im.Float64()
	return complex(re, im)
}

type exactPoly []gaussian

func (f exactPoly) times(g exactPoly) exactPoly {
	h := slices.Repeat(exactPoly{whole(0)}, len(f)+len(g)-1)
	for i, a := range f {
		for j, b := range g {
			h[i+j] = h[i+j].add(a.mul(b))
		}
	}
	return h
}

func (f exactPoly) plus(g exactPoly) exactPoly {
	h := slices.Repeat(exactPoly{whole(0)}, max(len(f), len(g)))
	copy(h, f)
	for j, c := range g {
		h[j] = h[j].add(c)
	}
	return h
}

func (f exactPoly) over(c gaussian) exactPoly { return f.times(exactPoly{whole(1).div(c)}) }
func (f exactPoly) monic() exactPoly          { return f.over(f[len(f)-1]) }

func exactWith(roots ...gaussian) exactPoly {
	f := exactPoly{whole(1)}
	for _, z := range roots {
		f = f.times(exactPoly{z.neg(), whole(1)})
	}
	return f
}

func wilkinson(n int) exactPoly {
	roots := make([]gaussian, n)
	for j := range roots {
		roots[j] = whole(j + 1)
	}
	return exactWith(roots...)
}

func asRational[T Number](f exactPoly) (p Rational[T]) {
	for _, c := range f {
		p.Re, p.Im = append(p.Re, c.re), append(p.Im, c.im)
	}
	return p
}

func nearestDoubles[T Number](f exactPoly) []T {
	g := make([]T, len(f))
	for j, c := range f {
		g[j] = scalar.New[T](real(c.nearest()), imag(c.nearest()))
	}
	return g
}

// randomNumber returns a nonzero number, whose parts have numerators of up to so many bits.
func randomNumber[T Number](rng *rand.Rand, bits int) gaussian {
	part := func() *big.Rat {
		num := big.NewInt(1 - 2*rng.Int64N(2))
		for range rng.IntN(bits) {
			num.Add(num.Lsh(num, 1), big.NewInt(int64(num.Sign())*rng.Int64N(2)))
		}
		return new(big.Rat).SetFrac(num, big.NewInt([]int64{1, 1, 3, 10, 1 << 20, 999983}[rng.IntN(6)]))
	}
	if scalar.IsComplex[T]() && rng.IntN(4) > 0 {
		return gaussian{part(), part()}
	}
	return gaussian{part(), new(big.Rat)}
}

// randomRoots returns about so many distinct nonzero numbers, in groups that have coefficients of
// the type T. They crowd round a few centres, some of them far closer than doubles can show.
func randomRoots[T Number](rng *rand.Rand, count int) (groups [][]gaussian) {
	centres := []gaussian{whole(0), randomNumber[T](rng, 12), randomNumber[T](rng, 40)}
	seen := []gaussian{whole(0)}
	for len(groups) < count {
		unit := number([]string{"1", "1", "1e-6", "1e-25"}[rng.IntN(4)])
		group := []gaussian{centres[rng.IntN(3)].add(unit.mul(randomNumber[T](rng, 8)))}
		if !scalar.IsComplex[T]() && rng.IntN(3) == 0 {
			z := gaussian{group[0].re, unit.mul(randomNumber[T](rng, 8)).re}
			group = []gaussian{z, z.conj()}
		}
		if !slices.ContainsFunc(seen, group[0].equals) {
			groups, seen = append(groups, group), append(seen, group...)
		}
	}
	return groups
}

// A planted is a root with its multiplicity, and for a pole its residues.
type planted struct {
	z        gaussian
	m        int
	residues exactPoly
}

func plant(rng *rand.Rand, groups [][]gaussian) (roots []planted, f exactPoly) {
	f = exactPoly{whole(1)}
	for _, group := range groups {
		m := 1 + rng.IntN(2)*rng.IntN(4)
		for _, z := range group {
			roots, f = append(roots, planted{z: z, m: m}), f.times(exactWith(slices.Repeat([]gaussian{z}, m)...))
		}
	}
	slices.SortStableFunc(roots, func(a, b planted) int {
		x, y := a.z.nearest(), b.z.nearest()
		return cmp.Or(cmp.Compare(real(x), real(y)), cmp.Compare(imag(x), imag(y)), a.m-b.m)
	})
	return roots, f
}

// sameParts reports whether each part is the one wanted, or is 0 in place of one below 2^-80 of the modulus.
func sameParts(got, want complex128) bool {
	same := func(x, y float64) bool { return x == y || x == 0 && max(y, -y) < 0x1p-79*scalar.Abs(want) }
	return same(real(got), real(want)) && same(imag(got), imag(want))
}
