package exact

import (
	"math/big"
	"math/bits"
	"unsafe"

	"uvgcd/core/internal/work"
)

// A Space is a work.Space with a stock of what its arenas cannot hold, so that
// a small problem allocates nothing. All that came from it is valid until Reset.
type Space struct {
	*work.Space
	stock       *stock
	ints, polys int // how many are taken
}

type stock struct {
	ints  [512]big.Int
	words [512 * wordsIn64]big.Word
	polys [16]Poly
}

const (
	integerBytes = int64(unsafe.Sizeof(big.Int{}))
	wordsIn64    = 64 / bits.UintSize
)

// Reset takes all back, and lets go of the long numbers among it.
func (ws *Space) Reset() {
	if ws.stock != nil {
		clear(ws.stock.ints[:ws.ints])
		clear(ws.stock.polys[:ws.polys])
	}
	ws.ints, ws.polys = 0, 0
}

// take returns the next n of a supply, or new ones if it has too few.
func take[E any](supply []E, taken, n int) []E {
	if taken+n > len(supply) {
		return make([]E, n)
	}
	return supply[taken : taken+n : taken+n]
}

func (ws *Space) stocked() *stock {
	if ws.ints+ws.polys == 0 {
		ws.Hold(int64(unsafe.Sizeof(stock{})))
	}
	if ws.stock == nil {
		ws.stock = new(stock)
	}
	return ws.stock
}

// Polys returns n zero polynomials.
func (ws *Space) Polys(n int) []Poly {
	supply := ws.stocked().polys[:]
	polys := take(supply, ws.polys, n)
	ws.polys = min(ws.polys+n, len(supply))
	return polys
}

// integers returns n zeros that can each take 64 bits with no further allocation.
func (ws *Space) integers(n int) []big.Int {
	ws.Require(int64(n) * (integerBytes + 8))
	s := ws.stocked()
	x, words := take(s.ints[:], ws.ints, n), take(s.words[:], ws.ints*wordsIn64, n*wordsIn64)
	ws.ints = min(ws.ints+n, len(s.ints))
	for j := range x {
		x[j].SetBits(words[j*wordsIn64 : j*wordsIn64 : (j+1)*wordsIn64])
	}
	return x
}
