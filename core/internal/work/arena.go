package work

import (
	"runtime"
	"unsafe"

	"uvgcd/core/internal/scalar"
)

const (
	lineBytes  = 64 // allocations start on a cache line
	largeBytes = 64 << 20
	// Masked loads reach a little before their operands. That is harmless, but very slow
	// on a page that was never touched, so a chunk starts half a page into its memory.
	marginWords = 256
	// So much of an arena, enough for a pair of degree 20, is handed out with no look at the budget.
	firstBytes = 1 << 16
	// Zeroing so much takes some milliseconds, if the system has yet to supply its pages.
	pollBytes = 8 << 20
)

// An Arena is a stack of pointer-free memory.
type Arena struct {
	at     Mark
	first  unsafe.Pointer // to the first chunk
	free   int64          // up to this height, allocations lie in it and need no check
	space  *Space
	chunks [][]float64
}

// A Mark is a height of an Arena's stack.
type Mark struct {
	used  int64 // bytes asked for: unlike the chunks, the same on every run
	chunk int
	start int64 // what was used when that chunk began
}

// Mark returns the present height.
func (a *Arena) Mark() Mark { return a.at }

// Release frees all that was taken since m.
func (a *Arena) Release(m Mark) { a.at = m }

// Make returns n zeroed elements. E must hold no pointers.
func Make[E any](a *Arena, n int) []E {
	s := Raw[E](a, n)
	var e E
	rest, piece := s, pollBytes/int(unsafe.Sizeof(e))
	for ; len(rest) > piece; rest = rest[piece:] {
		clear(rest[:piece])
		a.space.ask()
	}
	clear(rest)
	return s
}

// Clone returns a copy of s.
func Clone[E any](a *Arena, s []E) []E {
	c := Raw[E](a, len(s))
	copy(c, s)
	return c
}

// Raw is Make without the zeroing.
func Raw[E any](a *Arena, n int) []E {
	if n == 0 {
		return nil
	}
	var e E
	bytes, used := (int64(n)*int64(unsafe.Sizeof(e))+lineBytes-1)&^(lineBytes-1), a.at.used
	if n < 0 || used+bytes > a.free {
		return unsafe.Slice((*E)(a.take(bytes)), n)
	}
	a.at.used += bytes
	return scalar.Slice[E](unsafe.Add(a.first, used), n)
}

func (a *Arena) take(bytes int64) unsafe.Pointer {
	a.space.Require(bytes)
	words := int(bytes / 8)
	a.space.Tick(words)
	if len(a.chunks) == 0 || a.offset()+words > len(a.chunks[a.at.chunk]) {
		a.advance(words)
	}
	p := unsafe.Pointer(&a.chunks[a.at.chunk][a.offset()])
	a.at.used += bytes
	return p
}

// offset returns how many words of the present chunk are taken.
func (a *Arena) offset() int { return int((a.at.used - a.at.start) / 8) }

// start empties the arena.
func (a *Arena) start(s *Space) {
	a.space, a.at, a.free = s, (Mark{}), 0
	if s.budget < 2*firstBytes {
		return
	}
	a.free = firstBytes
	if len(a.chunks) == 0 {
		a.advance(0)
	}
}

// advance moves to the start of a chunk of at least so many words.
func (a *Arena) advance(words int) {
	if a.offset() > 0 {
		a.at.chunk, a.at.start = a.at.chunk+1, a.at.used
	}
	next := a.at.chunk
	if next < len(a.chunks) && len(a.chunks[next]) >= words {
		return
	}
	before := a.held()
	clear(a.chunks[next:])
	a.chunks = a.chunks[:next]
	if next == 0 {
		a.first = nil
	}
	growth := int(min(before, largeBytes/8) / 8)
	// The dropped chunks must not stand beside their replacement, over the budget.
	chunk := a.newChunk(max(words, growth, firstBytes/8), before-a.held() > largeBytes)
	a.chunks = append(a.chunks, chunk)
	a.first = unsafe.Pointer(&a.chunks[0][0])
}

// newChunk allocates so many words, after a collection if asked. Go zeroes memory
// that it reuses, which takes up to a second for each gigabyte.
func (a *Arena) newChunk(words int, collect bool) []float64 {
	var chunk []float64
	allocate := func() {
		if collect {
			runtime.GC()
		}
		chunk = make([]float64, marginWords+words)
		chunk[0] = 1
	}
	if collect || 8*words > pollBytes {
		a.space.await(allocate)
	} else {
		allocate()
	}
	return chunk[marginWords:]
}

func (a *Arena) held() (bytes int64) {
	for _, c := range a.chunks {
		bytes += 8 * int64(len(c))
	}
	return bytes
}
