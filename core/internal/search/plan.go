package search

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
)

// A Purpose is what a search is for.
type Purpose int

// The purposes.
const (
	AnyFactor   Purpose = iota // the highest within a tolerance, or one of a given degree
	ClearFactor                // the clear part of the highest
	Step                       // the one after which the distances take their widest step
	Profile                    // the distance of every degree
)

// A plan says how much a search may spend. It follows from the purpose, the degrees and
// the coefficients' range, and never changes.
type plan struct {
	// everyStart has every start refined to the end, and not only the promising ones.
	everyStart bool
	// everyDegree has the degrees scanned, and not bisected.
	everyDegree bool
	// fewFits says that the effort covers only some dozens of fits by QR. The likeliest degree then
	// comes before the highest, and QR bounds only the degrees that are tried.
	fewFits bool
	// graded says that the coefficients span so wide a range that the Sylvester
	// matrices must be equilibrated.
	graded bool
	// rootsOfFits allows the starts that take the roots of another degree's fit.
	rootsOfFits bool
	// conditions has each fit's condition number computed while its factorization is at hand.
	conditions bool

	unit    float64 // of work
	rooting float64 // about what it takes to find the data's roots
	// The effort for finding a fit, and for judging it. Once that is spent no start is tried, and no QR begun.
	searching, judging float64
	// declining takes the first's place once the roots show that no factor will be clear.
	declining float64
	// extensions is the most fits that may be spent on extending the answer.
	extensions int
	// negligible is as in newton.Goal.
	negligible float64
}

// The unit of work is coefficients·degree² operations. One step by QR takes about a third of that, and
// a well-conditioned factor needs up to four. A core does about 1e10 operations a second.
const (
	everyStartWork  = 3.3e4 // for one unit, which covers a pair of degree 20
	everyDegreeWork = 4.4e7 // for a unit at each degree, which covers a pair of degree 64
	extensionWork   = 4e8   // for all extensions, of which a pair of degree 500 gets one
	leastEffort     = 8e9   // which is leastUnits for a pair of degree 1000
	rootingWork     = 100   // for each degree²
	mostRooted      = 6000  // coefficients of a pair, up to which a step's starts may take a fit's roots

	leastUnits, fewUnits, scarceUnits, decliningUnits = 4, 60, 10, 30

	// Where not every start is refined, refinement may end at a step that gains a part in a thousand, or
	// in a large problem's profile one in a hundred.
	negligible, negligibleInProfile = 0.04, 0.14
	// Over this range of sizes, a plain null vector has lost six digits of its small entries.
	gradedSpread = 20 * math.Ln2
)

func newPlan[T scalar.Number](p *problem.Problem[T], purpose Purpose) plan {
	degree := float64(p.MaxDegree() + kernel.Lanes) // short rows still fill a vector
	unit := float64(len(p.F.Data)) * degree * degree
	effort := max(leastEffort, leastUnits*unit)
	made := plan{
		everyStart:  unit <= everyStartWork,
		everyDegree: unit*float64(p.MaxDegree()) <= everyDegreeWork,
		fewFits:     effort < fewUnits*unit,
		graded:      p.Spread(p.Slope) > gradedSpread,
		// Those starts take O(n²) operations, and serve the degrees below a factor's, which make no step.
		rootsOfFits: purpose != Step || p.F.Offsets[2] <= mostRooted,
		conditions:  purpose != Profile,
		unit:        unit,
		rooting:     rootingWork * degree * degree,
		searching:   effort,
		judging:     effort / 4,
		declining:   effort,
	}
	if !made.everyStart {
		made.negligible, made.extensions = negligible, int(extensionWork/unit)
	}
	switch {
	case purpose == Step: // the default's own search follows
		made.searching /= 2
	case purpose == ClearFactor:
		made.declining = min(effort/2, decliningUnits*unit)
	case purpose == Profile && !made.everyDegree && !made.graded:
		made.negligible = negligibleInProfile
	}
	return made
}

// allow grants so much work, from now on.
func (t *task[T]) allow(effort float64) { t.effort = t.ws.Allow(effort) }

// allowAtMost cuts the effort that is left.
func (t *task[T]) allowAtMost(effort float64) { t.allow(min(t.effort.Left(), effort)) }

// isScarce reports whether so little effort is left that the data's roots, which are
// known, must take the place of the dearer bounds and starts.
func (b *bounds[T]) isScarce() bool {
	return b.effort.Left() < scarceUnits*b.plan.unit && b.ready[discs] && !math.IsInf(b.tol, 1)
}
