package clarity

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// clusters returns the moves that stand for the unnoticed ones, and which stands for each, in ws.Temp.
// Noise scatters a multiple root of u, and would lend it room that it does not have. So the
// roots that u cannot tell from one of them, being a root halfway too, are moved at their mean.
func (j *Judge[T]) clusters(moves []move) (clusters []move, owners []int) {
	clusters, owners = work.Raw[move](&j.ws.Temp, len(moves))[:0], work.Raw[int](&j.ws.Temp, len(moves))
	for at := range owners {
		owners[at] = -1
	}
	gathered := false
	for at, m := range moves {
		if m.noticed || owners[at] >= 0 {
			continue
		}
		owners[at] = len(clusters)
		if m.M == 1 {
			m.Z = j.gather(moves[at:], owners[at:])
			gathered = gathered || m.Z != moves[at].Z
		}
		clusters = append(clusters, m)
	}
	if gathered {
		for at := range clusters {
			clusters[at].room = 0
		}
		j.setRooms(clusters, j.highestSolved())
	}
	return clusters, owners
}

// gather gives the first move's owner the free roots of its cluster, and returns their mean.
func (j *Judge[T]) gather(moves []move, owners []int) complex128 {
	temp, u, first := &j.ws.Temp, j.fit.Factors.At(0), moves[0].Z
	defer temp.Release(temp.Mark())
	halfway := work.Raw[complex128](temp, 2*len(moves))[:0]
	for _, m := range moves {
		halfway = append(halfway, scalar.Scale(first+m.Z, 0.5), scalar.Scale(first+scalar.Conj(m.Z), 0.5))
	}
	samples := basis.Evaluate(j.ws, j.p.Basis, u, poly.Abs(j.ws, u), halfway)
	level := margin * j.noise / j.p.Unit * math.Sqrt(float64(len(u)))
	isRoot := func(at int) bool { return scalar.Abs(samples[at].Value) <= level*samples[at].Reach }
	isReal := !scalar.IsComplex[T]() && (imag(first) == 0 || isRoot(1))
	var sum complex128
	var count float64
	for at, m := range moves {
		if at > 0 && (m.noticed || owners[at] >= 0 || !isRoot(2*at)) {
			continue
		}
		owners[at] = owners[0]
		if isReal {
			copies := float64(basis.Copies[T](m.Z))
			sum, count = sum+complex(copies*real(m.Z), 0), count+copies
		} else {
			sum, count = sum+m.Z, count+1
		}
	}
	if mean := scalar.Scale(sum, 1/count); j.p.Basis.Holds(mean) {
		return mean
	}
	return first
}
