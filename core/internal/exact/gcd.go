package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/work"
)

// productHeight bounds the height of f·g.
func productHeight(f, g Poly) int {
	return f.height() + g.height() + bits.Len(uint(2*min(len(f.Re), len(g.Re))))
}

// product returns the product of two nonzero numerators.
func product(ws *Space, f, g Poly) Poly {
	defer ws.Temp.Release(ws.Temp.Mark())
	l := newLifting(ws, !f.IsReal() || !g.IsReal())
	for height := productHeight(f, g); l.Bits() < height; {
		var images [1][2][]uint64
		for side, e := range l.next(ws) {
			images[0][side] = e.Product(ws.Space, e.image(ws, f), e.image(ws, g))
		}
		l.absorb(ws, images[:], 0)
	}
	return l.polys[0].trimmed()
}

// GCD returns a greatest common divisor u of polynomials that are not all zero,
// with integer parts, and their quotients by the monic one.
//
// It is Brown's algorithm. With γ a multiple of the leading coefficient of the
// primitive GCD, both γ times the monic GCD and the quotients' numerators v have
// integer parts, and u·v ≡ γ·f modulo each prime. Once the primes' product is too
// great for the two sides to differ by, u is a common divisor. It is the greatest,
// since modulo a prime that divides no leading coefficient the degree can only rise.
func GCD(ws *Space, polys []Poly) (u Poly, cofactors []Poly) {
	fs := polys
	if slices.ContainsFunc(polys, Poly.IsZero) {
		fs = slices.DeleteFunc(slices.Clone(polys), Poly.IsZero)
	}
	var vs []Poly
	if len(fs) == 1 {
		u, vs = Poly{Re: fs[0].Re, Im: fs[0].Im}, []Poly{fs[0].Lowered(fs[0].Degree()).trimmed()}
	} else if u, vs = brown(ws, fs); u.Degree() == 0 {
		return u, polys
	}
	if len(fs) == len(polys) {
		return u, vs
	}
	cofactors = make([]Poly, len(polys))
	for i, f := range polys {
		if !f.IsZero() {
			cofactors[i], vs = vs[0], vs[1:]
		}
	}
	return u, cofactors
}

var unity = Poly{Re: []big.Int{*big.NewInt(1)}}

// brown is GCD for two or more nonzero polynomials. If they are coprime it returns no cofactors.
func brown(ws *Space, fs []Poly) (u Poly, vs []Poly) {
	defer ws.Temp.Release(ws.Temp.Mark())
	l := newLifting(ws, slices.ContainsFunc(fs, func(f Poly) bool { return !f.IsReal() }))
	var gamma Poly
	var room [3][2][]uint64
	images := slices.Grow(room[:0], len(fs)+1)[:len(fs)+1] // of each cofactor, and last of u
primes:
	for {
		for side, e := range l.next(ws) {
			common := e.gcd(ws, fs, images, side)
			switch {
			case len(common) == 0:
				continue primes
			case len(common) == 1:
				return unity, nil
			case gamma.Re == nil:
				gamma = leadMultiple(ws, fs)
			}
			e.Monic(common)
			for j := range fs {
				images[j][side] = e.Quotient(ws.Space, images[j][side], common)
			}
			e.Scale(common, e.number(gamma.lead()))
		}
		if !l.absorb(ws, images, len(images[0][0])) {
			continue
		}
		u, vs = l.polys[len(fs)], l.polys[:len(fs)]
		for j, v := range vs {
			if max(productHeight(u, v), productHeight(gamma, fs[j])) > l.Bits() {
				continue primes
			}
		}
		for j, f := range fs {
			vs[j] = vs[j].trimmed()
			vs[j].Den = f.Den
		}
		return u.trimmed(), vs
	}
}

// gcd stores the polynomials' images on one side, and after them their GCD, which it
// returns. That is empty if the prime divides a leading coefficient.
func (e embedding) gcd(ws *Space, fs []Poly, images [][2][]uint64, side int) (common []uint64) {
	for j, f := range fs {
		image := e.image(ws, f)
		if image[f.Degree()] == 0 {
			return nil
		}
		images[j][side] = image
		common = e.GCD(ws.Space, common, work.Clone(&ws.Temp, image))
		if len(common) == 1 {
			break
		}
	}
	images[len(fs)][side] = common
	return common
}

// leadMultiple returns a constant that the leading coefficient of every common divisor divides.
func leadMultiple(ws *Space, fs []Poly) Poly {
	gamma := newPoly(ws, 1, false)
	for _, f := range fs {
		if re, im := f.lead(); im.Sign() == 0 {
			integerGCD(ws, &gamma.Re[0], &gamma.Re[0], re)
		}
	}
	if gamma.Re[0].Sign() == 0 {
		return fs[0].Lowered(fs[0].Degree())
	}
	return gamma
}

// LCM returns a least common multiple of nonzero polynomials, unless its degree is above a limit.
func LCM(ws *Space, polys []Poly, maxDegree int) (lcm Poly, ok bool) {
	lcm = polys[0]
	for _, f := range polys[1:] {
		_, cofactors := GCD(ws, []Poly{lcm, f})
		rest := cofactors[1]
		if lcm.Degree()+rest.Degree() > maxDegree {
			return Poly{}, false
		}
		if rest.Degree() > 0 {
			lcm = product(ws, lcm, rest.primitive(ws))
		}
	}
	return lcm, true
}

// A power is a square-free factor and its multiplicity.
type power struct {
	factor       Poly
	multiplicity int
}

// squareFree appends the coprime square-free factors of a nonzero f, by Yun's algorithm.
func squareFree(ws *Space, powers []power, f Poly) []power {
	f.Den = nil
	if f.Degree() == 0 {
		return powers
	}
	if isSurelySquareFree(ws, f) {
		return append(powers, power{f, 1})
	}
	_, pair := GCD(ws, []Poly{f, f.derivative(ws)})
	for m := 1; pair[0].Degree() > 0; m++ {
		var factor Poly
		factor, pair = GCD(ws, []Poly{pair[0], pair[1].minus(ws, pair[0].derivative(ws))})
		if factor.Degree() > 0 {
			factor = factor.primitive(ws)
			ws.Hold(factor.bytes())
			powers = append(powers, power{factor, m})
		}
	}
	return powers
}

// isSurelySquareFree settles the usual case with one prime and no long arithmetic.
func isSurelySquareFree(ws *Space, f Poly) bool {
	defer ws.Temp.Release(ws.Temp.Mark())
	e := embeddings(modular.Prime(0))[0]
	image := e.image(ws, f)
	return image[f.Degree()] != 0 && len(e.GCD(ws.Space, image, e.Derivative(ws.Space, image))) == 1
}
