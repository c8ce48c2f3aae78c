package toeplitz

import (
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// Inverse applies G⁻¹ by the Gohberg-Semencul formula
//
//	G⁻¹ = Σ_t Zᵗ·(F·H·Fᴴ - Z·B·D⁻¹·Bᴴ·Zᴴ)·Zᵗᴴ,
//
// where F and B hold the forward and backward vectors, H⁻¹ and D are their Gram
// matrices, and Z shifts every channel.
type Inverse[T scalar.Number] struct {
	ws         *work.Space
	c, longest int
	cols       []int
	// Channel b of the c forward and then the c shifted backward vectors, at i·c + b.
	generators, mirrors []poly.Planes[T]
	shifts              []poly.Planes[T] // scratch
	mix                 []T              // H
	energies            [MaxChannels]float64
}

// Invert sets g to the inverse for the columns held, with its numbers in ws.Temp.
func (l *Levinson[T]) Invert(g *Inverse[T]) {
	temp := &l.ws.Temp
	g.ws, g.c, g.longest = l.ws, l.c, l.longest+1
	g.cols, g.mix = poly.Offsets(temp, l.c, l.width), work.Clone(temp, l.inverse)
	g.generators, g.mirrors = g.generators[:0], g.mirrors[:0]
	x := poly.NewSet[T](temp, g.cols)
	for i := range 2 * l.c {
		if i < l.c {
			l.separate(x, l.forward[i*l.stride:])
		} else {
			l.separate(x, l.store[l.queue[i-l.c].at-l.c:])
			g.energies[i-l.c] = l.queue[i-l.c].energy
		}
		for b := range l.c {
			planes := poly.Split(l.ws, x.At(b))
			g.generators, g.mirrors = append(g.generators, planes), append(g.mirrors, planes.Mirror(l.ws))
		}
	}
}

// Cols returns the offsets of the channels in the vectors that Apply takes.
func (g *Inverse[T]) Cols() []int { return g.cols }

// Apply overwrites x with G⁻¹·x.
func (g *Inverse[T]) Apply(x []T) {
	mark := g.ws.Temp.Mark()
	c := g.c
	g.shifts = g.shifts[:0]
	for range 3 * c {
		g.shifts = append(g.shifts, poly.NewPlanes[T](g.ws, g.longest))
	}
	mixed, forward := g.shifts[:2*c], g.shifts[2*c:]
	for b := range c {
		block := poly.Part(x, g.cols, b)
		planes := poly.Split(g.ws, block)
		for i := range c {
			forward[i].AddProduct(g.ws, g.mirrors[i*c+b], planes, len(block)-1)
			mixed[c+i].AddProduct(g.ws, g.mirrors[(c+i)*c+b], planes, len(block)-1)
		}
	}
	for i := range c {
		for j, h := range g.mix[i*c:][:c] {
			mixed[i].AddScaled(h, forward[j])
		}
		mixed[c+i].Scale(-1 / g.energies[i])
	}
	clear(x)
	for b := range c {
		block := poly.Part(x, g.cols, b)
		sum := poly.NewPlanes[T](g.ws, len(block))
		for i, shifts := range mixed {
			sum.AddProduct(g.ws, g.generators[i*c+b], shifts, 0)
		}
		sum.AddTo(block)
	}
	g.ws.Temp.Release(mark)
}
