// Package modular computes with polynomials modulo primes of 62 bits, and
// recovers integers from their residues by Chinese remaindering.
package modular

import (
	"math/big"
	"math/bits"
	"sync"
)

// A Field is the integers modulo a prime below 2^62. Its elements lie in [0, P).
type Field struct {
	P uint64
	I uint64 // a square root of -1

	reciprocal uint64 // -1/P modulo 2^64
}

// The first prime has no pattern in its bits for data to share. All are 5 modulo 8,
// so that 2^((P-1)/4) is a square root of -1.
const firstPrime = 0x3243f6a8885a309d

var (
	first = newField(firstPrime)
	later struct {
		sync.Mutex
		fields []Field
	}
)

// Prime returns field i of a fixed sequence, whose primes descend.
func Prime(i int) Field {
	if i == 0 {
		return first
	}
	later.Lock()
	defer later.Unlock()
	for len(later.fields) < i {
		p := first.P - 8
		if n := len(later.fields); n > 0 {
			p = later.fields[n-1].P - 8
		}
		for !new(big.Int).SetUint64(p).ProbablyPrime(0) { // which makes no error below 2^64
			p -= 8
		}
		later.fields = append(later.fields, newField(p))
	}
	return later.fields[i-1]
}

func newField(p uint64) Field {
	inverse := p // right to 3 bits, which each step of Newton's iteration doubles
	for range 5 {
		inverse *= 2 - p*inverse
	}
	k := Field{P: p, reciprocal: -inverse}
	k.I = k.power(2, (p-1)/4)
	return k
}

// reduced returns x modulo P, for x < 2P.
func (k Field) reduced(x uint64) uint64 { return min(x, x-k.P) }

// Add returns a + b.
func (k Field) Add(a, b uint64) uint64 { return k.reduced(a + b) }

// Sub returns a - b.
func (k Field) Sub(a, b uint64) uint64 { return k.reduced(a + k.P - b) }

// Mul returns a·b.
func (k Field) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, k.P)
	return r
}

// Inverse returns 1/a for a ≠ 0, by the extended Euclidean algorithm.
func (k Field) Inverse(a uint64) uint64 {
	x, y := int64(0), int64(1)
	for r := k.P; a > 1; {
		q := r / a
		r, a, x, y = a, r-q*a, y, x-int64(q)*y
	}
	return k.reduced(uint64(y) + k.P)
}

func (k Field) power(base, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			result = k.Mul(result, base)
		}
		base = k.Mul(base, base)
	}
	return result
}

// Residue returns x modulo P.
func (k Field) Residue(x *big.Int) (r uint64) {
	words := x.Bits()
	if len(words) == 1 && uint64(words[0]) < k.P {
		r, words = uint64(words[0]), nil
	}
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div64(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(words[i]), k.P)
	}
	if x.Sign() < 0 {
		return k.Sub(0, r)
	}
	return r
}

// Signed returns the integer of least modulus that has the residue r.
func (k Field) Signed(r uint64) int64 {
	if r > k.P/2 {
		return int64(r - k.P)
	}
	return int64(r)
}

// A multiplier is a factor c with ⌊c·2^64/P⌋, by which products need no division (Shoup).
type multiplier struct{ c, quotient uint64 }

func (k Field) multiplier(c uint64) multiplier {
	quotient, _ := bits.Div64(c, 0, k.P)
	return multiplier{c, quotient}
}

func (k Field) times(m multiplier, x uint64) uint64 {
	q, _ := bits.Mul64(m.quotient, x)
	return k.reduced(m.c*x - q*k.P)
}
