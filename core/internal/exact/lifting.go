package exact

import (
	"math/big"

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

// A lifting recovers polynomials with integer parts from their images modulo one prime after another.
type lifting struct {
	modular.Remaindering
	polys []Poly // nil until a prime is absorbed

	mark         work.Mark
	both         [2]embedding // in the present prime's field
	sides, tried int
	rank         int // of the primes that were absorbed
}

func newLifting(ws *Space, isComplex bool) lifting {
	l := lifting{mark: ws.Temp.Mark(), sides: 1}
	if isComplex {
		l.sides = 2
	}
	return l
}

// next turns to another prime, and frees what the last one took from ws.Temp.
func (l *lifting) next(ws *Space) []embedding {
	ws.Temp.Release(l.mark)
	l.both = embeddings(modular.Prime(l.tried))
	l.tried++
	return l.both[:l.sides]
}

// absorb takes each polynomial's images under the present embeddings, and overwrites them. The rank is
// a number that an unlucky prime can only lower. It reports whether this prime may be lucky.
func (l *lifting) absorb(ws *Space, images [][2][]uint64, rank int) bool {
	if len(images[0][0]) != len(images[0][l.sides-1]) || l.polys != nil && rank < l.rank {
		return false
	}
	if l.polys == nil || rank > l.rank { // all before it were unlucky
		l.Remaindering, l.polys, l.rank = modular.Remaindering{}, ws.Polys(len(images)), rank
		for j := range l.polys {
			l.polys[j] = newPoly(ws, len(images[j][0]), l.sides == 2)
		}
	}
	k := l.both[0].Field
	l.Next(k)
	for i, f := range l.polys {
		ws.Require(int64(len(f.Re)+len(f.Im)) * (integerBytes + int64(l.Bits()/8)))
		re, im := images[i][0], images[i][1]
		if l.sides == 2 { // the images are re + i·im and re - i·im
			for j, a := range re {
				re[j], im[j] = k.Add(a, im[j]), k.Sub(im[j], a)
			}
			half := (k.P + 1) / 2
			k.Scale(re, half)
			k.Scale(im, k.Mul(half, k.I))
			l.Update(ws.Space, f.Im, im)
		}
		l.Update(ws.Space, f.Re, re)
	}
	return true
}
