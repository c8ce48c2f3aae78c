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
	ints    stock[big.Int]
	words   stock[big.Word]
	polys   stock[Poly]
	roots   stock[Root]
	factors stock[isolator]
}

// A stock is so many bytes of elements, of which its length is taken.
type stock[E any] []E

const (
	stockBytes   = 8 << 10
	integerBytes = int64(unsafe.Sizeof(big.Int{}))
	wordsIn64    = 64 / bits.UintSize
)

// take returns n zeroed elements, which are new ones if too few are left.
func (s *stock[E]) take(ws *Space, n int) []E {
	var e E
	taken := len(*s)
	if taken+n > stockBytes/int(unsafe.Sizeof(e)) {
		ws.Require(int64(n) * int64(unsafe.Sizeof(e)))
		return make([]E, n)
	}
	if taken == 0 {
		ws.Hold(stockBytes)
	}
	if *s == nil {
		*s = make([]E, 0, stockBytes/unsafe.Sizeof(e))
	}
	*s = (*s)[:taken+n]
	return (*s)[taken : taken+n : taken+n]
}

func (s *stock[E]) reset() {
	if len(*s) > 0 {
		clear(*s)
		*s = (*s)[:0]
	}
}

// Reset takes all back, and lets go of the long numbers among it.
func (ws *Space) Reset() {
	ws.ints.reset()
	ws.words.reset()
	ws.polys.reset()
	ws.roots.reset()
	ws.factors.reset()
}

// Polys returns n zero polynomials.
func (ws *Space) Polys(n int) []Poly { return ws.polys.take(ws, n) }

// integers returns n zeros that can each take 64 bits with no further allocation.
func (ws *Space) integers(n int) []big.Int {
	x, words := ws.ints.take(ws, n), ws.words.take(ws, n*wordsIn64)
	for j := range x {
		x[j].SetBits(words[j*wordsIn64 : j*wordsIn64 : (j+1)*wordsIn64])
	}
	return x
}
