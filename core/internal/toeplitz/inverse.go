package toeplitz

import (
	"uvgcd/core/internal/kernel"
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
	generators []T // the c forward and then the c shifted backward vectors, each laid out as cols
	mix        []T // H
	energies   [MaxChannels]float64
}

// Inverse returns the inverse for the columns held, in ws.Temp.
func (l *Levinson[T]) Inverse() Inverse[T] {
	temp := &l.ws.Temp
	cols := poly.Offsets(temp, l.c, l.Width)
	n := cols[l.c]
	g := Inverse[T]{
		ws: l.ws, c: l.c, longest: l.longest + 1, cols: cols,
		generators: work.Raw[T](temp, 2*l.c*n), mix: work.Clone(temp, l.inverse),
	}
	for b := range l.c {
		l.separate(g.generator(b), l.forward[b*l.stride:])
		l.separate(g.generator(l.c+b), l.store[l.queue[b].at-l.c:])
		g.energies[b] = l.queue[b].energy
	}
	return g
}

// Cols returns the offsets of the channels in the vectors that Apply takes.
func (g *Inverse[T]) Cols() []int { return g.cols }

func (g *Inverse[T]) generator(i int) poly.Set[T] {
	n := g.cols[g.c]
	return poly.Set[T]{Data: g.generators[i*n:][:n], Offsets: g.cols}
}

// Apply overwrites x with G⁻¹·x.
func (g *Inverse[T]) Apply(x []T) {
	mark := g.ws.Temp.Mark()
	c, n := g.c, g.longest
	shifts := work.Make[T](&g.ws.Temp, (2*c+1)*n)
	for i := range 2 * c {
		for b := range c {
			block := poly.Part(x, g.cols, b)
			poly.AddCorrelation(g.ws, shifts[i*n:][:len(block)], g.generator(i).At(b), block, 0)
		}
	}
	clear(x)
	mixed := shifts[2*c*n:]
	for i := range 2 * c {
		clear(mixed)
		if i < c {
			for j, h := range g.mix[i*c:][:c] {
				kernel.Axpy(h, shifts[j*n:][:n], mixed)
			}
		} else {
			kernel.Axpy(scalar.New[T](-1/g.energies[i-c], 0), shifts[i*n:][:n], mixed)
		}
		for b := range c {
			block := poly.Part(x, g.cols, b)
			poly.AddProduct(g.ws, block, g.generator(i).At(b), mixed[:len(block)])
		}
	}
	g.ws.Temp.Release(mark)
}
