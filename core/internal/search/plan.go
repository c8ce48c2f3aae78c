package search

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
)

// A plan says how much a search may spend. It follows from the problem's shape alone.
type plan struct {
	// everyStart has every start refined to the end, so that the fit of a degree is
	// the same however it is asked for.
	everyStart bool
	// everyDegree has the degrees tried in turn, and not by bisection.
	everyDegree bool
	// fewFits says that the effort covers only some dozens of fits by QR. The likeliest degree then
	// comes before the highest, and the data's roots before the dearer bounds.
	fewFits bool
	// graded says that the coefficients span so wide a range that the Sylvester
	// matrices must be equilibrated.
	graded  bool
	unit    float64 // of work
	rooting float64 // about what it takes to find the data's roots
	// The effort for finding a fit, and for judging it. Once that is spent no start is tried, and no QR begun.
	searching, judging float64
	// inVain takes the first's place where only a clear factor is wanted, and none stands out in the
	// roots' costs. Whatever is found will then be declined.
	inVain float64
	// extensions is the most fits that may be spent on extending the answer.
	extensions int
	// negligible is as in newton.Goal.
	negligible float64
}

// The unit of work is coefficients·degree² operations. One step by QR takes about a third of that, and
// a well-conditioned factor needs up to four. A core does about 1e10 operations a second.
const (
	everyStartWork                   = 3.3e4 // for one unit, which covers a pair of degree 20
	everyDegreeWork                  = 4.4e7 // for a unit at each degree, which covers a pair of degree 64
	extensionWork                    = 4e8   // for all extensions, of which a pair of degree 500 gets one
	leastEffort                      = 8e9   // which is leastUnits for a pair of degree 1000
	leastUnits                       = 4
	rootingWork                      = 100 // for each degree²
	fewUnits, lastUnits, unitsInVain = 60, 10, 30
	// Beyond the first, refinement may end at a step that gains a part in a thousand, or
	// in a large problem's profile one in a hundred.
	negligible, negligibleInProfile = 0.04, 0.14
	// Over this range of sizes, a plain null vector has lost six digits of its small entries.
	gradedSpread = 20 * math.Ln2
)

func newPlan[T scalar.Number](p *problem.Problem[T]) plan {
	degree := float64(p.MaxDegree() + kernel.Lanes) // short rows still fill a vector
	unit := float64(len(p.F.Data)) * degree * degree
	made := plan{
		everyStart:  unit <= everyStartWork,
		everyDegree: unit*float64(p.MaxDegree()) <= everyDegreeWork,
		unit:        unit,
		rooting:     rootingWork * degree * degree,
		searching:   max(leastEffort, leastUnits*unit),
		graded:      p.Spread(p.Slope) > gradedSpread,
	}
	made.fewFits, made.inVain, made.judging = made.searching < fewUnits*unit, made.searching, made.searching/4
	if !made.everyStart {
		made.negligible, made.extensions = negligible, int(extensionWork/unit)
	}
	if !made.everyDegree {
		made.inVain = min(made.searching/2, unitsInVain*unit)
	}
	return made
}
