package newton

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// A dense is a Model in two unknowns, with differences for its Jacobian.
type dense struct {
	residual       func(x [2]float64) []float64
	x, saved, step [2]float64
	solves         int
}

func (m *dense) at(x [2]float64) *mat.VecDense {
	r := m.residual(x)
	return mat.NewVecDense(len(r), r)
}

func (m *dense) Point() Point {
	if distance := m.at(m.x).Norm(2); !math.IsNaN(distance) {
		return Point{Distance: distance, Rounding: 1e-16}
	}
	return Point{Distance: math.Inf(1)}
}

func (m *dense) Solve(damping float64) Step {
	const h = 1e-6
	r := m.at(m.x)
	rows := r.Len()
	a, b := mat.NewDense(rows+2, 2, nil), mat.NewVecDense(rows+2, append(m.residual(m.x), 0, 0))
	for j := range 2 {
		up, down := m.x, m.x
		up[j], down[j] = up[j]+h, down[j]-h
		for i := range rows {
			a.Set(i, j, (m.at(up).AtVec(i)-m.at(down).AtVec(i))/(2*h))
		}
		a.Set(rows+j, j, damping)
	}
	var step, image mat.VecDense
	_ = step.SolveVec(a, b) // a singular matrix gives a wild step, which is what is tested
	image.MulVec(a, &step)
	m.step, m.solves = [2]float64(step.RawVector().Data), m.solves+1
	return Step{Explained: image.Norm(2), Left: Left(r.Norm(2), image.Norm(2), 1e-6), Enough: 1e-16, Final: TinyStep}
}

func (m *dense) Move() float64 {
	m.x = [2]float64{m.x[0] - m.step[0], m.x[1] - m.step[1]}
	return math.Hypot(m.step[0], m.step[1])
}

func (m *dense) Project() {}
func (m *dense) Save()    { m.saved = m.x }
func (m *dense) Restore() { m.x = m.saved }

func TestMinimize(t *testing.T) {
	type point = [2]float64
	for _, c := range []struct {
		name     string
		residual func(x point) []float64
		from, to point
	}{
		{"Rosenbrock's function, where a full step rises", func(x point) []float64 { return []float64{10 * (x[1] - x[0]*x[0]), 1 - x[0]} }, point{-1.2, 1}, point{1, 1}},
		{"arctangents, where full steps diverge", func(x point) []float64 { return []float64{math.Atan(x[0] - 1), math.Atan(x[1] + 2)} }, point{4, 1}, point{1, -2}},
		{"a line through three points", func(x point) []float64 { return []float64{x[0] - x[1], x[0] - 3, x[0] + x[1] - 3} }, point{}, point{2, 1.5}},
	} {
		m := &dense{residual: c.residual, x: c.from}
		status, predicted := Minimize(m, Goal{}, 1)
		if status != Converged || math.Hypot(m.x[0]-c.to[0], m.x[1]-c.to[1]) > 1e-8 || predicted > m.Point().Distance {
			t.Errorf("%s: status %d at %v, predicting %g", c.name, status, m.x, predicted)
		}
	}
}

func TestAFitFarBeyondItsGoalIsAbandonedEarly(t *testing.T) {
	slow := func(x [2]float64) []float64 { return []float64{x[0] * x[0], x[1], 1} }
	whole, hurried := &dense{residual: slow, x: [2]float64{50, 1}}, &dense{residual: slow, x: [2]float64{50, 1}}
	Minimize(whole, Goal{}, 1)
	if status, _ := Minimize(hurried, Goal{Tol: 1e-3, Negligible: 0.04}, 1); status != Abandoned || hurried.solves > whole.solves/2 {
		t.Errorf("status %d after %d steps, where the minimum takes %d", status, hurried.solves, whole.solves)
	}
}

func TestAnUnusableStartFails(t *testing.T) {
	m := &dense{residual: func(x [2]float64) []float64 { return []float64{math.Log(x[0]), x[1]} }, x: [2]float64{-1, 0}}
	if status, _ := Minimize(m, Goal{}, 1); status != Failed {
		t.Errorf("status %d", status)
	}
}
