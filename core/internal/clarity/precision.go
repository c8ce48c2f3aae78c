package clarity

// A Precision describes how the data was rounded. Its distances are relative.
type Precision struct {
	Eps float64 // one rounding; no distance counts as less
	Tol float64 // the default tolerance
	// Reach is that of cancelling, which checks its result against the response. Characteristic
	// polynomials up to order 12 or so have errors below it.
	Reach float64
}

// The precisions.
var (
	Double = Precision{Eps: 0x1p-53, Tol: 1e-12, Reach: 1e-10}
	Single = Precision{Eps: 0x1p-24, Tol: 1e-6, Reach: 1e-6}
)

// Of returns Single or Double.
func Of(single bool) Precision {
	if single {
		return Single
	}
	return Double
}

// Computed returns the errors that a short computation leaves, such as multiplying a few factors out.
func (p Precision) Computed() float64 { return min(64*p.Eps, p.Tol) }
