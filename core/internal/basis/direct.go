package basis

import (
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/search"
	"uvgcd/core/internal/work"
)

// A direct solves a pair of Chebyshev series a and b by one QR of their own
// Sylvester matrix, whose columns are the a·T_j and b·T_j. A multiple root on
// [-1, 1], above all at an end, leaves the images to QR too, but at eight times the
// cost and many times over. This does not refine, so it settles only a factor
// that is down to rounding.
type direct[T scalar.Number] struct {
	*Solver[T]
	precision clarity.Precision
	unit      float64    // the distance of a relative change of 1
	a, b      *series[T] // the shorter, and the longer
	units     [2][]T     // a and b, divided by 2^shifts to norms from 1/2 to 1
	shifts    [2]int
	halves    [2][]T // the upper halves of their images
	qr        qr.QR[T]
	sigmas    []float64 // by degree, from lowest on: a lower bound on σ_min
	lowest    int
}

// newDirect returns nil for a problem that it does not suit.
func (s *Solver[T]) newDirect() *direct[T] {
	if s.kind != Chebyshev || len(s.series) != 2 || s.in.Weights != nil {
		return nil
	}
	d := &direct[T]{Solver: s, a: &s.series[0], b: &s.series[1], precision: clarity.Of(s.in.Single)}
	if d.unit = max(d.a.size, d.b.size); len(d.a.given) > len(d.b.given) {
		d.a, d.b = d.b, d.a
	}
	return d
}

// cost returns about the work of a direct answer for a factor of half the degree,
// or more for a pair so short that the images' search tries every degree.
func (d *direct[T]) cost() float64 {
	n := float64(len(d.b.given))
	return max(2*n*n*n, search.ScanEffort)
}

// raceAt is race for the nearest fit of degree k.
func (s *Solver[T]) raceAt(k int) (f fit[T]) {
	if d := s.newDirect(); d != nil {
		if s.ws.Ration(d.cost(), func() { f = s.nearest(k) }) {
			return f
		}
		if f, ok := d.atCliff(problem.PlainFloor * d.unit); ok && f.degree == k {
			return f
		}
	}
	return s.nearest(k)
}

// race returns the images' answer if it takes no more work than a direct one would,
// and does not owe its degree to factors that cancel heavily. Otherwise it
// returns the direct one, if there is one.
func (s *Solver[T]) race(tol float64, judged bool, byImages func(tol float64) fit[T]) (f fit[T]) {
	d := s.newDirect()
	if d == nil {
		return byImages(tol)
	}
	finished := s.ws.Ration(d.cost(), func() { f = byImages(tol) })
	if finished && (!judged || d.meets(f, tol)) {
		return f
	}
	s.ws.Keep.Release(s.mark)
	if judged {
		if other, ok := d.besideEnds(tol); ok {
			return other
		}
	}
	if finished {
		return f
	}
	if f, ok := d.atCliff(tol); ok && f.lowerBound > tol && (f.Clear || !judged) {
		return f
	}
	return byImages(tol)
}

// meets reports whether a fit is within tol, give or take the series' own rounding.
func (d *direct[T]) meets(f fit[T], tol float64) bool {
	return f.distance <= tol+min(f.floor, problem.PlainFloor*d.unit)
}

// atCliff returns the fit at which σ_min drops to the level of rounding, if that is within tol.
func (d *direct[T]) atCliff(tol float64) (f fit[T], ok bool) {
	k := d.cliff()
	if k < 0 || d.isNoisy(k) {
		return f, false
	}
	f = d.fit(k)
	f.lowerBound = d.bound(k + 1)
	next := f.lowerBound / d.unit
	f.Clear = k == 0 && next > d.precision.Tol || k > 0 && d.precision.Supports(k, 0, d.in.Ratio, gap(next))
	return f, d.meets(f, tol)
}

// Beside a multiple root σ_min sinks by a few percent at each degree, whatever the
// GCD. A common factor makes it drop by more than this.
const leastDrop = 2

// cliff returns the degree at which σ_min drops within the default tolerance, more
// steeply than at the next two, or -1 if it only sinks to the level of rounding.
func (d *direct[T]) cliff() int {
	if d.sigmas == nil {
		d.start()
	}
	step := func(k int) float64 {
		switch {
		case k < 1:
			return 0
		case k == d.MaxDegree():
			return 1 / max(d.sigma(k), scalar.Eps)
		}
		return d.sigma(k+1) / max(d.sigma(k), scalar.Eps)
	}
	for k := d.MaxDegree(); k > 0; k-- {
		if d.sigma(k) <= clarity.Double.Tol && step(k) > max(leastDrop, step(k-1), step(k-2)) {
			return k
		}
		if d.sigma(k) <= scalar.Eps {
			return -1
		}
	}
	return 0
}

// isNoisy reports whether a cliff ends above the level of rounding, so that its fit needs refining.
func (d *direct[T]) isNoisy(k int) bool { return k > 0 && d.sigma(k) > clarity.Roundings*scalar.Eps }

// A gap is the clarity.Evidence of the next degree's relative distance alone.
type gap float64

func (g gap) Apart(distance float64) bool { return distance < float64(g) }
func (gap) Disturbance() float64          { return math.Inf(1) }
func (gap) Exact() bool                   { return false }

// columns returns how many the matrix of degree k has. Those of b·T_j alternate
// with the last of a's, so that each matrix holds that of the next degree.
func (d *direct[T]) columns(k int) int { return len(d.a.given) + len(d.b.given) - 2*k }

func (d *direct[T]) rows(k int) int { return d.columns(k) + k - 1 }

// column returns the series that a column multiplies, and the j of its T_j.
func (d *direct[T]) column(col int) (ofB bool, j int) {
	extra := len(d.b.given) - len(d.a.given)
	if col < extra {
		return false, col
	}
	if col -= extra; col%2 == 1 {
		return true, col / 2
	}
	return false, extra + col/2
}

// Span implements qr.Source.
func (d *direct[T]) Span(int) (lo, hi int) { return 0, 0 }

// Fill implements qr.Source, by 2·T_i·T_j = T_(i+j) + T_|i-j|.
func (d *direct[T]) Fill(row int, _ []T, _ int, tail []T, tailAt int) {
	for at := range tail {
		p := 0
		ofB, j := d.column(tailAt + at)
		if ofB {
			p = 1
		}
		half := d.halves[p]
		if i := max(row-j, j-row); i < len(half) {
			tail[at] = half[i]
		}
		if row > 0 && row+j < len(half) {
			tail[at] += half[row+j]
		}
	}
}

// start scales the series, and begins an empty factorization.
func (d *direct[T]) start() {
	for i, p := range []*series[T]{d.a, d.b} {
		_, d.shifts[i] = math.Frexp(poly.Norm(p.given))
		d.units[i] = shifted(slices.Clone(p.given), -d.shifts[i])
		d.halves[i] = shifted(slices.Clone(p.hi[len(p.given)-1:]), -d.shifts[i])
	}
	d.sigmas, d.lowest = make([]float64, d.MaxDegree()+1), d.MaxDegree()+1
	d.qr.Factor(d.ws, &d.ws.Keep, d, 0, 0, 0, nil)
}

// sigma returns a lower bound on σ_min for degree k. The factorization grows to
// hold that degree, by a good part at a time, so that there are few updates.
func (d *direct[T]) sigma(k int) float64 {
	if k < d.lowest {
		from := d.lowest
		d.lowest = max(1, k-max(kernel.Lanes, (d.MaxDegree()-k)/4))
		d.qr.Extend(d, d.rows(d.lowest), d.columns(d.lowest))
		norms := make([]float64, d.columns(d.lowest))
		d.qr.InverseNorms(norms)
		for j := d.lowest; j < from; j++ {
			d.sigmas[j] = 1 / norms[d.columns(j)-1]
		}
	}
	return d.sigmas[k]
}

// bound returns a distance within which no pair has a common factor of degree k or
// more. Changing a series by δ changes its c columns by at most √(2c)·‖δ‖₂.
func (d *direct[T]) bound(k int) float64 {
	if k > d.MaxDegree() {
		return math.Inf(1)
	}
	return max(0, d.sigma(k)/math.Sqrt(float64(2*(len(d.b.given)-k)))-clarity.Roundings*scalar.Eps) * min(d.a.size, d.b.size)
}

// fit returns the cofactors of degree k that the smallest singular vector holds, with the best u.
func (d *direct[T]) fit(k int) fit[T] {
	condition := 1 / min(d.a.size, d.b.size)
	if k == 0 {
		f := d.extractFit([]T{1}, nil)
		f.condition = condition
		return f
	}
	if k < d.MaxDegree() {
		condition = min(condition/d.sigma(k+1), math.MaxFloat64)
	}
	y := make([]T, d.columns(k))
	d.qr.SmallestSingular(y, 0)
	v, residual := d.cofactors(k, y)
	// One step of iterative refinement, by the semi-normal equations with the last entry held.
	step, row := make([]T, len(y)-1), make([]T, len(y)-1)
	for i, r := range residual {
		clear(row)
		d.Fill(i, nil, 0, row, 0)
		poly.Conjugate(row)
		kernel.Axpy(r, row, step)
		d.ws.Tick(10 * len(row))
	}
	if d.qr.SolveNormal(step) {
		kernel.Axpy(-1, step, y[:len(step)])
		if refined, left := d.cofactors(k, y); poly.Norm(left)/poly.Norm(y) < poly.Norm(residual) {
			v = refined
		}
	}
	if d.a != &d.series[0] {
		slices.Reverse(v)
	}
	f := d.withBestFactor(k, v)
	f.condition = condition
	return f
}

// cofactors returns those of a and b in a vector, and the matrix times that vector in twice the precision.
func (d *direct[T]) cofactors(k int, y []T) (v [][]T, residual []T) {
	ofA, ofB := make([]T, len(d.a.given)-k), make([]T, len(d.b.given)-k)
	for col, c := range y {
		if timesB, j := d.column(col); timesB {
			ofA[j] = -c
		} else {
			ofB[j] = c
		}
	}
	common := productImage(d.ws, Chebyshev, d.units[0], ofB)
	left, right := make([]T, len(common)), make([]T, len(common))
	productLess(d.ws, Chebyshev, left, d.units[0], ofB, common, nil)
	productLess(d.ws, Chebyshev, right, d.units[1], ofA, common, nil)
	kernel.Axpy(-1, right, left)
	return [][]T{shifted(ofA, d.shifts[0]), shifted(ofB, d.shifts[1])}, extract(d.ws, Chebyshev, left, 0)
}

// withBestFactor returns the fit of degree k that has the given cofactors.
func (s *Solver[T]) withBestFactor(k int, v [][]T) fit[T] {
	defer s.ws.Keep.Release(s.ws.Keep.Mark())
	scaled := s.scaleImages()
	x := poly.NewSet[T](&s.ws.Keep, scaled.Layout(&s.ws.Keep, 2*k))
	for i, m := range scaled.Members {
		image, _ := embed(s.ws, Chebyshev, v[m.Index], 0)
		copy(x.At(i+1), shifted(image, m.Shift))
	}
	s.refiner.Reset(s.ws, &scaled.Problem, true)
	// The normal equations lose digits, which fits to the residual regain.
	data, u, residual := scaled.F.Data, make([]T, 2*k+1), work.Clone(&s.ws.Keep, scaled.F.Data)
	poly.Scale(residual, -1)
	for before := math.Inf(1); poly.Norm(residual) < before/2; {
		before, scaled.F.Data = poly.Norm(residual), residual
		s.refiner.FitFactor(x)
		kernel.Axpy(-1, x.At(0), u)
		copy(x.At(0), u)
		scaled.F.Data = data
		scaled.Residual(s.ws, residual, x)
	}
	if u = extract(s.ws, Chebyshev, u, 0); u[k] == 0 {
		return none[T](k)
	}
	return s.measure(u, v)
}
