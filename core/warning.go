package core

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Warning is what the user should be told of a call that succeeded: that a factor was declined or
// hangs on the rounding of short numbers, that
// Tol is finer than doubles can honour, or that coefficients cannot hold a model. A clear answer has none.
type Warning struct {
	Message string  // empty if there is nothing to tell
	Tol     float64 // takes the factor that was declined, or a higher one; 0 if none was
}

// A subject is what an operation decides on.
type subject int

const (
	commonFactor subject = iota
	multipleRoots
)

// words names what was declined, names its like, and says how it would change the answer.
func (s subject) words(degree int) (what, such, change string) {
	if s == multipleRoots {
		return "multiple roots", "such roots", fmt.Sprint("a number of distinct roots that is lower by ", degree)
	}
	return fmt.Sprint("a common factor of degree ", degree), "such a factor", fmt.Sprint("degree ", degree)
}

// Doubles have lost the digits that a tolerance below this would need.
const finestTol = 1e-16

const (
	droppedDigits = "Digits were dropped in rounding the coefficients to doubles"
	notHeld       = "coefficients in doubles cannot hold this model: their response differs from the model's, as happens " +
		"when poles cluster under fast sampling. Zeros and poles do hold it; use ss2zpk"
)

// warn completes the verdict on an answer, and returns its warning.
func (st *state[T]) warn(v *Verdict, on subject) (w Warning) {
	switch isLong := slices.Contains(st.precisions, LongPrecision); {
	case st.shortfall.tol > 0:
		s := &st.shortfall
		what, _, change := on.words(s.degree)
		did, advice := "declined %s at the default tolerance: the answer stands unless the data was rounded. ", "take it"
		if v.Declined == 0 {
			did, advice = "cancelled %s beyond the default tolerance: the answer stands if the data was rounded. ", "say so"
		}
		w.Tol = s.tol
		w.Message = fmt.Sprintf(did+"It has %d significant %s, and within that rounding it fits %s, at distance %.1e; to %s, pass tol=%s",
			what, s.Count, s.Unit, change, s.distance, advice, spell(s.tol))
	case v.Declined > 0:
		what, such, change := on.words(v.Declined)
		w.Tol = st.precision().Tol
		w.Message = fmt.Sprintf("declined %s at the default tolerance: the answer stands unless you know of %s. ", what, such)
		if isLong {
			w.Message += droppedDigits + ", which integers and fractions alone would be spared. "
		}
		w.Message += fmt.Sprintf("The data fits %s, at distance %.1e, but does not clearly support it; tol=%s takes it", change, v.DeclinedDistance, spell(w.Tol))
	case isLong && st.rule == literal && st.options.Tol < finestTol:
		v.Clear = false
		w.Message = fmt.Sprintf("a tolerance of %s cannot be honoured. %s, so nothing below %s can be told from 0. "+
			"Integers and fractions, with no tolerance, are solved exactly", spell(st.options.Tol), droppedDigits, spell(finestTol))
	}
	return w
}

// spell writes a tolerance as a user would type it.
func spell(tol float64) string {
	return strings.NewReplacer("e-0", "e-", "e+00", "").Replace(strconv.FormatFloat(tol, 'e', -1, 64))
}
