package work

import (
	"runtime"
	"unsafe"
)

const (
	lineWords  = 8 // allocations start on a cache line
	firstChunk = 1 << 12
	largeBytes = 64 << 20
)

// An Arena is a stack of pointer-free memory.
type Arena struct {
	space  *Space
	chunks [][]float64
	at     Mark
}

// A Mark is a height of an Arena's stack.
type Mark struct {
	chunk, offset int
	used          int64 // bytes asked for: unlike the chunks, the same on every run
}

// Mark returns the present height.
func (a *Arena) Mark() Mark { return a.at }

// Release frees all that was taken since m.
func (a *Arena) Release(m Mark) { a.at = m }

// Make returns n zeroed elements. E must hold no pointers.
func Make[E any](a *Arena, n int) []E {
	s := Raw[E](a, n)
	clear(s)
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
	return unsafe.Slice((*E)(a.take(int64(n)*int64(unsafe.Sizeof(e)))), n)
}

func (a *Arena) take(bytes int64) unsafe.Pointer {
	bytes = (bytes + 8*lineWords - 1) &^ (8*lineWords - 1)
	a.space.Require(bytes)
	words := int(bytes / 8)
	a.space.Tick(words)
	if len(a.chunks) == 0 || a.at.offset+words > len(a.chunks[a.at.chunk]) {
		a.advance(words)
	}
	p := unsafe.Pointer(&a.chunks[a.at.chunk][a.at.offset])
	a.at.offset += words
	a.at.used += bytes
	return p
}

// advance moves to the start of a chunk of at least so many words.
func (a *Arena) advance(words int) {
	if a.at.offset > 0 {
		a.at.chunk++
		a.at.offset = 0
	}
	next := a.at.chunk
	if next < len(a.chunks) && len(a.chunks[next]) >= words {
		return
	}
	before := a.held()
	clear(a.chunks[next:])
	a.chunks = a.chunks[:next]
	if before-a.held() > largeBytes {
		runtime.GC() // or the dropped chunks would stand beside their replacement, over the budget
	}
	growth := int(min(before, largeBytes/8) / 8)
	a.chunks = append(a.chunks, make([]float64, max(words, growth, firstChunk)))
}

func (a *Arena) held() (bytes int64) {
	for _, c := range a.chunks {
		bytes += 8 * int64(len(c))
	}
	return bytes
}
