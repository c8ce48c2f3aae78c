package clarity

import (
	"math"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A move is the change to one root that the rule asks about. A common root has M = 1.
type move struct {
	basis.Root
	room    float64
	member  int // the polynomial in which it is moved
	noticed bool
	flat    bool // whether noise could merge a common root with others of some polynomial
}

func isUnnoticed(m move) bool { return !m.noticed }
func isDoubtful(m move) bool  { return !m.noticed || m.flat }

// length returns how far the root is moved, under so much noise for each root.
func (j *Judge[T]) length(m move, noise float64) float64 {
	size := scalar.Abs(m.Z)
	if !j.p.ByEnvelope { // the other norms fix the unit of x
		size = max(size, 1)
	}
	return min(m.room, size) * max(MoveShare, math.Sqrt(math.Sqrt(noise/j.p.Unit)))
}

// highestSolved returns the highest degree of a factor whose roots are found. That takes O(n²)
// time, and a third of a second at degree 5000. The search takes time in proportion to the
// shortest cofactor, and the roots may take as long.
func (j *Judge[T]) highestSolved() int { return max(5000, 4*j.fit.Factors.Len(1)) }

// moves returns those of the fit's roots, in ws.Temp, or nil if the roots are not to be had.
func (j *Judge[T]) moves() []move {
	if j.fit.Roots != nil {
		return j.splits()
	}
	x := &j.fit.Factors
	if j.fit.Degree > j.highestSolved() {
		return nil
	}
	moves := j.movesAt(basis.Roots(j.ws, &j.ws.Temp, j.p.Basis, x.At(0)))
	j.setRooms(moves, j.highestSolved())
	return moves
}

func (j *Judge[T]) movesAt(roots []complex128) []move {
	moves := work.Raw[move](&j.ws.Temp, len(roots))[:0]
	for _, z := range roots {
		if scalar.IsComplex[T]() || imag(z) >= 0 {
			moves = append(moves, move{Root: basis.Root{Z: z, M: 1}})
		}
	}
	return moves
}

// splits returns the moves of the multiple roots, whose room is the distance to the next distinct root.
func (j *Judge[T]) splits() []move {
	moves := work.Raw[move](&j.ws.Temp, len(j.fit.Roots))[:0]
	for i, r := range j.fit.Roots {
		if r.M == 1 {
			continue
		}
		room := math.Inf(1)
		if basis.Paired[T](r.Z) {
			room = 2 * imag(r.Z)
		}
		for at, other := range j.fit.Roots {
			if at != i {
				room = min(room, scalar.Abs(other.Z-r.Z))
			}
		}
		moves = append(moves, move{Root: r, room: room})
		j.ws.Tick(10 * len(j.fit.Roots))
	}
	return moves
}

// setRooms gives each common root the distance to the nearest root of a cofactor, for
// the cofactor where that is greatest. Those above some degree give a lower bound instead.
func (j *Judge[T]) setRooms(moves []move, limit int) {
	x := &j.fit.Factors
	for i := range x.Count() - 1 {
		mark, v := j.ws.Temp.Mark(), x.At(i+1)
		rooms := work.Make[float64](&j.ws.Temp, len(moves))
		if len(v)-1 <= limit {
			j.nearestRoots(rooms, moves, v)
		} else if j.p.Basis == basis.Power {
			j.rootFreeRadii(rooms, moves, v)
		}
		for at, room := range rooms {
			if room > moves[at].room {
				moves[at].room, moves[at].member = room, i
			}
		}
		j.ws.Temp.Release(mark)
	}
}

// nearestRoots sets the distance from each point to the nearest root of v, if its roots are in range.
func (j *Judge[T]) nearestRoots(distances []float64, points []move, v []T) {
	if j.p.Basis == basis.Power {
		v = poly.Trim(v[poly.ZeroRoots(v):])
	}
	if len(v) == 0 {
		return
	}
	roots := basis.Roots(j.ws, &j.ws.Temp, j.p.Basis, v)
	if len(roots) < len(v)-1 {
		return
	}
	for at, m := range points {
		distances[at] = math.Inf(1)
		for _, y := range roots {
			if math.Abs(real(y-m.Z)) < distances[at] {
				distances[at] = min(distances[at], scalar.Abs(y-m.Z))
			}
		}
		j.ws.Tick(10 * len(roots))
	}
}

// rootFreeRadii sets lower bounds on those distances. Within ρ·|z| of z, a polynomial of
// degree n changes by at most (exp(ρ·n) - 1)·Σ|v_j·z^j|, and that sum is at most √(n+1)·Reach.
func (j *Judge[T]) rootFreeRadii(radii []float64, points []move, v []T) {
	n := float64(len(v))
	for at, s := range basis.Evaluate(j.ws, basis.Power, v, poly.Abs(j.ws, v), j.centres(points)) {
		radii[at] = scalar.Abs(points[at].Z) * math.Log1p(scalar.Abs(s.Value)/s.Reach/math.Sqrt(n)) / n
	}
}

func (j *Judge[T]) centres(moves []move) []complex128 {
	centres := work.Raw[complex128](&j.ws.Temp, len(moves))
	for at, m := range moves {
		centres[at] = m.Z
	}
	return centres
}
