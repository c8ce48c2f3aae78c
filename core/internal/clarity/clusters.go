package clarity

import (
	"cmp"
	"math"
	"slices"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/kernel"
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
	temp, first := &j.ws.Temp, moves[0].Z
	defer temp.Release(temp.Mark())
	free := work.Raw[int](temp, len(moves))[:0]
	for at, m := range moves {
		if at > 0 && !m.noticed && owners[at] < 0 {
			free = append(free, at)
		}
	}
	slices.SortStableFunc(free, func(a, b int) int {
		return cmp.Compare(scalar.Abs2(moves[a].Z-first), scalar.Abs2(moves[b].Z-first))
	})
	j.ws.Tick(100 * len(free))
	// A cluster is contiguous, so it ends at a group of the nearest roots that has none of its members.
	points := work.Raw[complex128](temp, kernel.Lanes)
	for group := range slices.Chunk(free, kernel.Lanes) {
		for i, at := range group {
			points[i] = scalar.Scale(first+moves[at].Z, 0.5)
		}
		isRoot := j.areRoots(points[:len(group)])
		if !slices.Contains(isRoot, true) {
			break
		}
		for i, at := range group {
			if isRoot[i] {
				owners[at] = owners[0]
			}
		}
	}
	points[0] = complex(real(first), 0)
	isReal := !scalar.IsComplex[T]() && (imag(first) == 0 || j.areRoots(points[:1])[0])
	var sum complex128
	var count float64
	for at, m := range moves {
		if owners[at] != owners[0] {
			continue
		}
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

// areRoots reports, in ws.Temp, which points the noise cannot tell from roots of u.
func (j *Judge[T]) areRoots(points []complex128) []bool {
	u, isRoot := j.fit.Factors.At(0), work.Raw[bool](&j.ws.Temp, len(points))
	defer j.ws.Temp.Release(j.ws.Temp.Mark())
	level := Margin * j.noise / j.p.Unit * math.Sqrt(float64(len(u)))
	for i, at := range basis.Evaluate(j.ws, j.p.Basis, u, poly.Abs(j.ws, u), points) {
		isRoot[i] = scalar.Abs(at.Value) <= level*at.Reach
	}
	return isRoot
}
