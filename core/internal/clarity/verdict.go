package clarity

// A Verdict is what is said of an answer. It converts to core.Verdict.
type Verdict struct {
	Clear            bool
	Declined         int     // a higher degree within the tolerance that was not taken, or 0
	DeclinedDistance float64 // of that degree
}

// Certain is the verdict on an answer that involved no choice of degree.
var Certain = Verdict{Clear: true}

// Declining returns the verdict once a higher degree has been passed over.
func (v Verdict) Declining(degree int, distance float64) Verdict {
	return v.And(Verdict{Declined: degree, DeclinedDistance: distance})
}

// And returns the verdict on an answer that rests on two others.
func (v Verdict) And(w Verdict) Verdict {
	if w.Declined > v.Declined {
		v.Declined, v.DeclinedDistance = w.Declined, w.DeclinedDistance
	}
	v.Clear = v.Clear && w.Clear
	return v
}

// Beside returns the verdict once exact roots that add so much to every degree are put back.
func (v Verdict) Beside(degree int) Verdict {
	if v.Declined > 0 {
		v.Declined += degree
	}
	return v
}

// Unreported returns the verdict for a caller who did not ask for the default, and
// is told of nothing that it declined.
func (v Verdict) Unreported() Verdict { return Verdict{Clear: v.Clear} }
