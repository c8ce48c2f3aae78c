package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"uvgcd/core/internal/modular"
	"uvgcd/core/internal/work"
)

// An embedding maps the Gaussian integers to a prime field, with i as one of the
// two square roots of -1. Real data needs one, and complex data both.
type embedding struct {
	modular.Field
	i uint64
}

func embeddings(k modular.Field) [2]embedding { return [2]embedding{{k, k.I}, {k, k.Sub(0, k.I)}} }

func (e embedding) number(re, im *big.Int) uint64 {
	if im.Sign() == 0 {
		return e.Residue(re)
	}
	return e.Add(e.Residue(re), e.Mul(e.i, e.Residue(im)))
}

// image returns f's numerator in the field, in ws.Temp.
func (e embedding) image(ws *Space, f Poly) []uint64 {
	g := work.Raw[uint64](&ws.Temp, len(f.Re))
	for j := range g {
		re, im := f.at(j)
		g[j] = e.number(re, im)
		ws.Tick(10 + 20*(len(re.Bits())+len(im.Bits())))
	}
	return g
}

// absorb gives f the residues that its images in a field stand for. It overwrites them.
func (f Poly) absorb(ws *Space, r *modular.Remaindering, k modular.Field, images [2][]uint64) {
	ws.Require(int64(len(f.Re)+len(f.Im)) * (integerBytes + int64(r.Bits()/8)))
	if !f.IsReal() { // the images are re + i·im and re - i·im
		for j, a := range images[0] {
			images[0][j], images[1][j] = k.Add(a, images[1][j]), k.Sub(images[1][j], a)
		}
		half := (k.P + 1) / 2
		k.Scale(images[0], half)
		k.Scale(images[1], k.Mul(half, k.I))
		r.Update(ws.Space, f.Im, images[1])
	}
	r.Update(ws.Space, f.Re, images[0])
}

// productHeight bounds the height of f·g.
func productHeight(f, g Poly) int {
	return f.height() + g.height() + bits.Len(uint(2*min(len(f.Re), len(g.Re))))
}

// product returns the product of two nonzero numerators.
func product(ws *Space, f, g Poly) Poly {
	h, height := newPoly(ws, len(f.Re)+len(g.Re)-1, !f.IsReal() || !g.IsReal()), productHeight(f, g)
	var r modular.Remaindering
	for i := 0; r.Bits() < height; i++ {
		mark, k := ws.Temp.Mark(), modular.Prime(i)
		var images [2][]uint64
		for side, e := range embeddings(k) {
			if side == 0 || !h.IsReal() {
				images[side] = k.Product(ws.Space, e.image(ws, f), e.image(ws, g))
			}
		}
		r.Next(k)
		h.absorb(ws, &r, k, images)
		ws.Temp.Release(mark)
	}
	return h.trimmed()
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
	mark, sides := ws.Temp.Mark(), 1
	if slices.ContainsFunc(fs, func(f Poly) bool { return !f.IsReal() }) {
		sides = 2
	}
	var gamma Poly
	var r modular.Remaindering
	var room [3][2][]uint64
	images := slices.Grow(room[:0], len(fs)+1)[:len(fs)+1] // of each cofactor, and last of u
	for i := 0; ; i++ {
		ws.Temp.Release(mark)
		k, length := modular.Prime(i), 0
		both := embeddings(k)
		for side, e := range both[:sides] {
			common := e.gcd(ws, fs, images, side)
			if len(common) == 1 {
				return unity, nil
			}
			length = len(common)
			if length == 0 || length != len(images[len(fs)][0]) {
				length = 0
				break
			}
		}
		if length == 0 || vs != nil && length > len(u.Re) { // an unlucky prime
			continue
		}
		if vs == nil || length < len(u.Re) { // all before it were unlucky
			gamma, r = leadMultiple(ws, fs), modular.Remaindering{}
			u, vs = newPoly(ws, length, sides == 2), ws.Polys(len(fs))
			for j, f := range fs {
				vs[j] = newPoly(ws, len(f.Re)-length+1, sides == 2)
			}
		}
		for side, e := range both[:sides] {
			common := images[len(fs)][side]
			k.Monic(common)
			for j := range fs {
				images[j][side] = k.Quotient(ws.Space, images[j][side], common)
			}
			k.Scale(common, e.number(gamma.lead()))
		}
		r.Next(k)
		u.absorb(ws, &r, k, images[len(fs)])
		proven := true
		for j, v := range vs {
			v.absorb(ws, &r, k, images[j])
			proven = proven && productHeight(u, v) <= r.Bits() && productHeight(gamma, fs[j]) <= r.Bits()
		}
		if proven {
			for j, f := range fs {
				vs[j] = vs[j].trimmed()
				vs[j].Den = f.Den
			}
			return u.trimmed(), vs
		}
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
			gcd(ws, &gamma.Re[0], &gamma.Re[0], re)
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
