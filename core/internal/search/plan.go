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
	// graded says that the coefficients span so wide a range that the Sylvester
	// matrices must be equilibrated.
	graded bool
	// extensions is the most fits that may be spent on extending the answer.
	extensions int
	// negligible is as in newton.Goal.
	negligible float64
}

// A fit takes about coefficients·degree² operations.
const (
	everyStartEffort  = 3.3e4 // for one fit, which covers a pair of degree 20
	everyDegreeEffort = 4.4e7 // for a fit of each degree, which covers a pair of degree 64
	extensionEffort   = 4e8   // for all extensions, of which a pair of degree 500 gets one
	// Beyond the first, refinement may end at a step that gains a part in a thousand, or
	// in a large problem's profile one in a hundred.
	negligible, negligibleInProfile = 0.04, 0.14
	// Over this range of sizes, a plain null vector has lost six digits of its small entries.
	gradedSpread = 20 * math.Ln2
)

func newPlan[T scalar.Number](p *problem.Problem[T]) plan {
	degree := float64(p.MaxDegree() + kernel.Lanes) // short rows still fill a vector
	effort := float64(len(p.F.Data)) * degree * degree
	made := plan{
		everyStart:  effort <= everyStartEffort,
		everyDegree: effort*float64(p.MaxDegree()) <= everyDegreeEffort,
		graded:      p.Spread(p.Slope) > gradedSpread,
	}
	if !made.everyStart {
		made.negligible, made.extensions = negligible, int(extensionEffort/effort)
	}
	return made
}
