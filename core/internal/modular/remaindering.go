package modular

import (
	"math/big"

	"uvgcd/core/internal/work"
)

// A Remaindering recovers integers from their residues, one prime at a time
// (Garner). Each integer is kept as the one of least modulus with its residues so
// far. The zero value is ready.
type Remaindering struct {
	before, term big.Int // the product of the primes before the present one; scratch
	field        Field
	inverse      uint64 // of before, in the field
	primes       int
}

// Next turns to another prime. Every integer must then be given its residue.
func (r *Remaindering) Next(k Field) {
	if r.primes > 0 {
		if r.primes == 1 {
			r.before.SetUint64(1)
		}
		r.before.Mul(&r.before, r.term.SetUint64(r.field.P))
		r.inverse = k.Inverse(k.Residue(&r.before))
	}
	r.field = k
	r.primes++
}

// Update gives each x[j] its residue modulo the present prime.
func (r *Remaindering) Update(ws *work.Space, x []big.Int, residues []uint64) {
	k := r.field
	if r.primes == 1 {
		for j, residue := range residues {
			x[j].SetInt64(k.Signed(residue))
		}
		return
	}
	digit := new(big.Int)
	for j, residue := range residues {
		digit.SetInt64(k.Signed(k.Mul(k.Sub(residue, k.Residue(&x[j])), r.inverse)))
		x[j].Add(&x[j], r.term.Mul(&r.before, digit))
		ws.Tick(100 + 4*stepCost*len(x[j].Bits()))
	}
}

// Bits returns a b such that integers below 2^b in modulus are recovered exactly.
// Each prime is above 2^61.5.
func (r *Remaindering) Bits() int { return 123*r.primes/2 - 1 }
