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

	reciprocal uint64     // -1/P modulo 2^64
	radix      *[4]uint64 // B, B², B³ and 2^64·B³ modulo P, for the base B of a big.Int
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
	k.I = k.Power(2, (p-1)/4)
	b := k.Power(2, bits.UintSize)
	k.radix = &[4]uint64{b, k.Power(b, 2), k.Power(b, 3), k.Mul(k.Power(b, 3), k.Power(2, 64))}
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

// Power returns base^exponent.
func (k Field) Power(base, exponent uint64) uint64 {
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
	if words := x.Bits(); len(words) == 1 && uint64(words[0]) < k.P {
		r = uint64(words[0])
	} else if len(words) > 0 {
		r = k.fold(words)
	}
	if x.Sign() < 0 {
		return k.Sub(0, r)
	}
	return r
}

// fold is Horner's rule on three words at a time, with a sum of 128 bits that is divided only at the end.
func (k Field) fold(words []big.Word) uint64 {
	var hi, lo uint64
	var top [3]big.Word
	whole := len(words) / 3 * 3
	copy(top[:], words[whole:])
	for next := top[:]; ; next, whole = words[whole-3:], whole-3 {
		h, l := multiplyAdd(0, uint64(next[0]), uint64(next[1]), k.radix[0])
		h, l = multiplyAdd(h, l, uint64(next[2]), k.radix[1])
		h, l = multiplyAdd(h, l, lo, k.radix[2])
		hi, lo = multiplyAdd(h, l, hi, k.radix[3])
		if whole == 0 {
			return bits.Rem64(hi, lo, k.P)
		}
	}
}

// multiplyAdd adds a·b to a number of 128 bits.
func multiplyAdd(hi, lo, a, b uint64) (uint64, uint64) {
	h, l := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, carry)
	return hi, lo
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
