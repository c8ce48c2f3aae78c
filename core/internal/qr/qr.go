// Package qr is Householder QR for a matrix whose first columns form a band and
// whose last ones, the tail, are dense.
//
// Rows are merged into R a block at a time, so each reflector spans one row of R
// and one block, and only the block's own stretch of the band. A narrow band
// thus costs time linear in its length, and a dense block stays in cache. The
// reflectors are kept, so columns can be added to the tail later.
package qr

import (
	"math"
	"slices"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Source supplies a matrix's rows, whose entries are at most about 1 in size.
// It is fastest if their first band columns never decrease.
type Source[T scalar.Number] interface {
	// Span returns the band columns [lo, hi) in which a row may be nonzero.
	Span(row int) (lo, hi int)
	// Fill writes a row into zeroed slices that start at columns bandAt and
	// tailAt. It leaves out the entries that fall in neither.
	Fill(row int, band []T, bandAt int, tail []T, tailAt int)
}

// BlockRows is the usual height of a block. Taller ones widen the band that they
// sweep, and lower ones need more reflectors.
const BlockRows = 32

// QR is a factorization. The zero value is ready, and reusing one avoids allocation.
type QR[T scalar.Number] struct {
	ws    *work.Space
	arena *work.Arena

	rows, cols, band int
	blocks           []block
	stages           []stage
	sweeps           []sweep[T]

	// Row j of R has its band columns from floor(j) on at bandR[bandAt[j]:], and
	// its tail columns at tailR[j*stride:]. Entries left of the diagonal are junk.
	bandR, tailR []T
	bandAt       []int
	stride       int
	reach        int       // how far right of the diagonal the band of R has entries
	filled       []bool    // whether a row of R holds anything yet
	inverse      []float64 // the reciprocals of the pivots

	bandQueue, tailQueue queue[T]

	compressor *compressor[T] // made when InverseNorms first needs it
}

// A block is consecutive rows and the band columns [lo, hi) that they reach.
type block struct{ row, height, lo, hi int }

// A stage is one call of Factor or Extend. It made one sweep for each of the
// first so many blocks.
type stage struct{ firstSweep, blocks int }

// A sweep is the reflectors that cleared some columns of one block.
type sweep[T scalar.Number] struct {
	steps   []step[T]
	vectors []T
}

// A step moves a block's row, times phase, into the empty row col of R, unless
// moved is -1. It then reflects the block's first `active` rows, if any, against
// that row of R. The phase keeps the pivots real.
type step[T scalar.Number] struct {
	col           int32
	moved, active int16
	head, tau     float64
	phase         T
}

// Factor factors the matrix [diag(diagonal); src], taking memory from the given
// arena. The diagonal, which damps a least-squares problem, may be nil.
func (f *QR[T]) Factor(ws *work.Space, arena *work.Arena, src Source[T], rows, cols, band int, diagonal []float64) {
	f.ws, f.arena, f.rows, f.cols, f.band = ws, arena, 0, band, band
	f.blocks, f.stages, f.sweeps = f.blocks[:0], f.stages[:0], f.sweeps[:0]
	f.tailR, f.filled, f.stride = nil, nil, 0
	f.addBlocks(rows, blockHeight(src, rows, band))
	f.layOutBand(src)
	f.growTail(cols)
	for j, d := range diagonal {
		if d != 0 {
			*f.pivot(j), f.filled[j] = scalar.New[T](d, 0), true
		}
	}
	f.run(src, band)
	reach := 0
	f.reach = band // for bandRight to give whole rows
	for j := range band {
		right := f.bandRight(j)
		right = right[min(reach, len(right)):]
		reach += len(poly.Trim(right))
		ws.Tick(rowCost + len(right))
	}
	f.reach = reach
}

// Extend grows the matrix to the given size by adding columns to the tail. The
// new rows must be zero in the old columns.
func (f *QR[T]) Extend(src Source[T], rows, cols int) {
	from := f.cols
	f.addBlocks(rows, BlockRows)
	f.growTail(cols)
	f.run(src, from)
}

// Cols returns the number of columns factored.
func (f *QR[T]) Cols() int { return f.cols }

func floor[T scalar.Number](j int) int { return j &^ (kernel.Pad[T](1) - 1) }

// From so many columns on, a band's memory counts for more than the fixed cost of its blocks.
const longBand = 1 << 14

// blockHeight returns BlockRows, or for a long band that is narrower, its padded width. Each
// row takes memory in proportion to the two together.
func blockHeight[T scalar.Number](src Source[T], rows, band int) int {
	if band < longBand {
		return BlockRows
	}
	lo, hi := src.Span(rows / 2)
	return min(kernel.Pad[float64](max(hi-lo, 1)), BlockRows)
}

func (f *QR[T]) addBlocks(rows, usual int) {
	f.blocks = slices.Grow(f.blocks, (rows-f.rows)/usual+1)
	for f.rows < rows {
		height := rows - f.rows
		if height > 3*usual/2 {
			height = usual
		}
		f.blocks = append(f.blocks, block{row: f.rows, height: height})
		f.rows += height
	}
}

// layOutBand widens the blocks' spans until both ends only rise, which makes
// them hold all fill, and allocates the band of R to match.
func (f *QR[T]) layOutBand(src Source[T]) {
	if f.band == 0 {
		return
	}
	reach := 0
	for i := range f.blocks {
		b := &f.blocks[i]
		b.lo = f.band
		for row := b.row; row < b.row+b.height; row++ {
			if lo, hi := src.Span(row); lo < hi {
				b.lo, reach = min(b.lo, lo), max(reach, hi)
			}
		}
		b.hi = reach
	}
	for i := len(f.blocks) - 2; i >= 0; i-- {
		f.blocks[i].lo = min(f.blocks[i].lo, f.blocks[i+1].lo)
	}
	f.bandAt = work.Make[int](f.arena, f.band+1)
	last := 0
	for j := range f.band {
		for last+1 < len(f.blocks) && f.blocks[last+1].lo <= j {
			last++
		}
		f.bandAt[j+1] = f.bandAt[j] + kernel.Pad[T](max(f.blocks[last].hi, j+1)) - floor[T](j)
	}
	f.bandR = work.Make[T](f.arena, f.bandAt[f.band])
}

func (f *QR[T]) growTail(cols int) {
	old := f.cols - f.band
	stride := old + kernel.Pad[T](cols-f.cols)
	f.ws.Require(int64(cols) * int64(stride) * int64(8*scalar.Width[T]()) * 2) // R, and at least as much for Q
	tailR, filled := work.Make[T](f.arena, cols*stride), work.Make[bool](f.arena, cols)
	for j := range f.filled {
		copy(tailR[j*stride:], f.tailR[j*f.stride:][:old])
		f.ws.Tick(old)
	}
	copy(filled, f.filled)
	f.tailR, f.filled, f.stride, f.cols = tailR, filled, stride, cols
	f.inverse = work.Raw[float64](f.arena, cols)
}

func (f *QR[T]) pivot(j int) *T {
	if j < f.band {
		return &f.bandR[f.bandAt[j]+j-floor[T](j)]
	}
	return &f.tailR[j*f.stride+j-f.band]
}

// run merges every block's columns from `from` on into R, and the band as well
// in the first stage.
func (f *QR[T]) run(src Source[T], from int) {
	first := len(f.stages) == 0
	window := func(b block) (at, size int) {
		if !first || b.lo >= b.hi {
			return 0, 0
		}
		return floor[T](b.lo), kernel.Pad[T](b.hi) - floor[T](b.lo)
	}
	p := panel[T]{tailAt: from, tailSize: kernel.Pad[T](f.cols - from)}
	f.bandQueue.count, f.tailQueue.count = 0, 0 // an interrupted run leaves some
	height, firstSweep := 0, len(f.sweeps)
	f.sweeps = slices.Grow(f.sweeps, len(f.blocks))
	for _, b := range f.blocks {
		_, size := window(b)
		p.stride, height = max(p.stride, size+p.tailSize), max(height, b.height)
		steps := f.cols - from
		if size > 0 {
			steps += b.hi - b.lo
		}
		f.sweeps = append(f.sweeps, sweep[T]{work.Raw[step[T]](f.arena, steps)[:0], work.Raw[T](f.arena, steps*b.height)[:0]})
	}
	if p.stride%64 == 0 {
		p.stride += kernel.Lanes // or the rows would compete for the same cache sets
	}
	mark := f.ws.Temp.Mark()
	storage := work.Raw[T](&f.ws.Temp, height*p.stride)
	for i, b := range f.blocks {
		p.a, p.active = storage[:b.height*p.stride], b.height
		p.bandAt, p.bandSize = window(b)
		clear(p.a)
		for r := range b.height {
			row := p.a[r*p.stride:]
			src.Fill(b.row+r, row[:min(p.bandSize, f.band-p.bandAt)], p.bandAt, row[p.bandSize:][:f.cols-from], from)
		}
		f.ws.Tick(len(p.a))
		for _, s := range f.stages {
			if i < s.blocks {
				f.replay(&p, f.sweeps[s.firstSweep+i])
			}
		}
		out := &f.sweeps[firstSweep+i]
		for j := b.lo; p.bandSize > 0 && j < b.hi && p.active > 0; j++ {
			f.eliminate(&p, j, out)
		}
		f.flush(&p)
		for j := from; j < f.cols && p.active > 0; j++ {
			f.eliminate(&p, j, out)
		}
		f.flush(&p)
	}
	f.ws.Temp.Release(mark)
	f.stages = append(f.stages, stage{firstSweep, len(f.blocks)})
	for j := range f.cols {
		// Exact data makes R exactly singular; a tiny pivot serves inverse iteration as well.
		f.inverse[j] = 1 / tinyPivot
		if d := scalar.Real(*f.pivot(j)); math.Abs(d) > tinyPivot {
			f.inverse[j] = 1 / d
		}
		f.ws.Tick(rowCost)
	}
}

// rowCost is what it takes to visit a row of R, however short, in floating-point operations.
const rowCost = 16

const tinyPivot = 0x1p-70
