package kernel

import (
	"math"
	"unsafe"
)

// MaxBracketed is the highest degree of Polynomials.
const MaxBracketed = 20

// Bisection alone would take about half as many steps.
const bracketSteps = 64

// A Mask has all bits set in some lanes, and none in the others.
type Mask [Lanes]uint64

// A Summary is what is known of each polynomial as a whole.
type Summary struct {
	Least     Vector // the least |x| at which Guard takes the scales
	Norm      Vector // ‖F/Scales‖, by which a unit distance multiplies the scales
	Sure      Mask   // where nothing so far was doubtful
	Condition Vector // the greatest of its Brackets'
	Distance  Vector // the norm of the distances that would make each Root exact
}

// A Bracket is a stretch on which a polynomial is monotone, and its root there.
type Bracket struct {
	Root      Vector // or the left end, if none is Found
	Rest      Vector // what Root lacks of twice the precision
	Condition Vector // its relative change for a unit distance
	Found     Mask

	// The assembly's own, between its steps:
	Negative, Positive Vector // the nearest points so far with those signs
	Active             Mask   // the lanes that have not converged
}

// Polynomials is up to Lanes real polynomials of one degree, one in each lane. What a lane holds
// affects no other, so a polynomial gets the same bits in any company.
type Polynomials struct {
	Summary
	F, Lo, Scales [MaxBracketed + 1]Vector // F + Lo is the coefficients in twice the precision
	Points        [MaxBracketed + 2]Vector
	Brackets      [MaxBracketed]Bracket
	Degree, N     int // N is the number of lanes in use
}

// Flat views vectors as their doubles.
func Flat(v []Vector) []float64 { return unsafe.Slice(&v[0][0], Lanes*len(v)) }

// Envelope sets Scales to the Newton polygon of F, whose end coefficients are not 0.
func (p *Polynomials) Envelope() {
	logs := Flat(p.Scales[:p.Degree+1])
	LogAbs(logs, Flat(p.F[:p.Degree+1]))
	if active == Portable {
		p.hullPortable()
	}
	for i := 0; i < p.N && active != Portable; i += registerLanes() {
		laneHull(&p.Scales[0][i], p.Degree)
	}
	Exp(logs, logs)
}

// Start sets Norm, and makes every lane Sure.
func (p *Polynomials) Start() {
	for i := range p.Sure {
		p.Sure[i] = math.MaxUint64
	}
	if active == Portable {
		p.normPortable()
		return
	}
	for i := 0; i < p.N; i += registerLanes() {
		laneNorm(&p.Least[i], &p.F[0][i], &p.Scales[0][i], p.Degree+1)
	}
}

// Guard leaves those lanes Sure in which none of the first so many Points is within a distance of
// being a root: |F(x)| > distance·Norm·Σ Scales_j·max(|x|, Least)^j.
func (p *Polynomials) Guard(count int, distance float64) {
	if active == Portable {
		p.guardPortable(count, distance)
		return
	}
	for i := 0; i < p.N; i += registerLanes() {
		laneGuard(&p.Least[i], &p.F[0][i], &p.Scales[0][i], p.Degree, &p.Points[0][i], count, distance)
	}
}

// Quadratic puts the roots of g between the first two Points, each moved to the nearer of those if it lies
// outside. Where they are not real, it puts g's vertex and some other point.
func (p *Polynomials) Quadratic(g *[3]Vector) {
	if active == Portable {
		p.quadraticPortable(g)
		return
	}
	for i := 0; i < p.N; i += registerLanes() {
		laneQuadratic(&g[0][i], &p.Points[0][i])
	}
}

// Bracket finds the roots of g, which is monotone between each two of the first len(g) Points. It takes
// Newton's steps, or bisects where one would leave the bracket, until a step is at most
// step·max(|x|, floor·Least). A lane that runs out of steps is no longer Sure. The roots
// then replace the inner Points, of which there is one more.
func (p *Polynomials) Bracket(g []Vector, step, floor float64) {
	if active == Portable {
		p.bracketPortable(g, step, floor)
		return
	}
	for i := 0; i < p.N; i += registerLanes() {
		laneBracket(&p.Least[i], &g[0][i], len(g)-1, &p.Points[0][i], &p.Brackets[0].Root[i], step, floor)
	}
}

// Polish gives each root of F one Newton step in twice the precision, and sets the rest of the Brackets and the Summary.
func (p *Polynomials) Polish() {
	if active == Portable {
		p.polishPortable()
		return
	}
	for i := 0; i < p.N; i += registerLanes() {
		lanePolish(&p.Least[i], &p.F[0][i], &p.Lo[0][i], &p.Scales[0][i], p.Degree, &p.Brackets[0].Root[i])
	}
}
