package roots

import (
	"math"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A structure is distinct roots with fixed multiplicities, as a model c·∏(x - z_i)^m_i of f.
type structure[T scalar.Number] struct {
	ws              *work.Space
	f               []T
	weight, polygon []float64
	values          []complex128 // in aberth.Roots' order
	multiplicities  []int

	model, residual []complex128 // the residual is weighted
}

const (
	maxSteps  = 40
	maxMisses = 3
)

func (s *structure[T]) degree() (sum int) {
	for _, m := range s.multiplicities {
		sum += m
	}
	return sum
}

// expand returns a multiple of ∏(x - z_i)^m_i, in twice the precision.
func (s *structure[T]) expand() []scalar.Wide {
	powers := make(map[complex128]int, len(s.values))
	for i, z := range s.values {
		powers[z] += s.multiplicities[i]
	}
	order := slices.Clone(s.values)
	poly.Leja(s.ws, order, false)
	// The largest coefficient is kept near the top of the range, to leave room below it.
	const peak = 960
	product := append(make([]scalar.Wide, 0, len(s.f)), scalar.Wide{Hi: 0x1p960})
	for len(product) < len(s.f) {
		for _, z := range order {
			if powers[z] == 0 {
				continue
			}
			powers[z]--
			shrink := max(0, scalar.Exponent(z)-20)
			z = scalar.Ldexp(-z, -shrink)
			product = append(product, scalar.Wide{})
			var lower scalar.Wide
			var largest float64
			for j, c := range product {
				if product[j], lower = c.MulAdd(z, lower), c; shrink > 0 {
					lower = lower.Ldexp(-shrink)
				}
				if size := math.Abs(real(product[j].Hi)) + math.Abs(imag(product[j].Hi)); size > largest {
					largest = size
				}
			}
			if drift := peak - scalar.Exponent(largest); drift < -20 || drift > 20 {
				for j, c := range product {
					product[j] = c.Ldexp(drift)
				}
			}
			s.ws.Tick(50 * len(product))
		}
	}
	return product
}

// measure returns the distance from f to the model with the best c.
func (s *structure[T]) measure() float64 {
	if !poly.AllFinite(s.values) || s.degree() != len(s.f)-1 {
		return math.Inf(1)
	}
	product := s.expand()
	s.model, s.residual = make([]complex128, len(s.f)), make([]complex128, len(s.f))
	var largest float64
	for _, c := range product {
		largest = max(largest, scalar.Abs(c.Round()))
	}
	shift := int(slices.Max(s.polygon)/math.Ln2) - scalar.Exponent(largest)
	for j, c := range product {
		product[j] = c.Ldexp(shift)
		s.model[j] = product[j].Round()
	}
	direction := make([]complex128, len(s.f))
	poly.Weigh(direction, s.model, s.weight)
	norm := poly.Normalize(direction)
	var c, excess complex128
	for j, d := range direction {
		c += cmplx.Conj(d) * scalar.Complex(scalar.Scale(s.f[j], s.weight[j]/norm))
	}
	for j, d := range direction {
		s.model[j] *= c
		s.residual[j] = scalar.Scale(product[j].MulAdd(c, scalar.Wide{Hi: -scalar.Complex(s.f[j])}).Round(), s.weight[j])
		excess += cmplx.Conj(d) * s.residual[j]
	}
	for j, d := range direction { // what the rounding of c added
		s.residual[j] -= excess * d
	}
	if distance := poly.Norm(s.residual); !math.IsNaN(distance) {
		return distance
	}
	return math.Inf(1)
}

// sensitivity sets t to z·model/(x - z). The division runs inwards from both ends
// to the largest term of the model at z, which is the stable way.
func (s *structure[T]) sensitivity(t []complex128, z complex128) {
	n, split, slope := len(s.f)-1, 0, scalar.LogAbs(z)
	for split < n && s.polygon[split+1]+slope > s.polygon[split] {
		split++
	}
	t[n] = 0
	for j := n; j > split; j-- {
		t[j-1] = z * (s.model[j] + t[j])
	}
	var lower complex128
	inverse := 1 / z
	for j := range split {
		t[j] = lower*inverse - s.model[j]
		lower = t[j]
	}
}

// factor factors the Jacobian for relative changes in the roots, and in c as its
// last column, in ws.Temp. It returns the norms that the columns were divided by.
func (s *structure[T]) factor(f *qr.QR[complex128]) []float64 {
	rows, cols := len(s.f), len(s.values)+1
	jacobian := qr.Dense[complex128]{Data: work.Raw[complex128](&s.ws.Temp, rows*cols), Cols: cols}
	norms, column := make([]float64, cols), make([]complex128, rows)
	for i := range cols {
		if i < len(s.values) {
			s.sensitivity(column, s.values[i])
			poly.Scale(column, float64(s.multiplicities[i]))
		} else {
			copy(column, s.model)
		}
		poly.Weigh(column, column, s.weight)
		norms[i] = poly.Normalize(column)
		for j, c := range column {
			jacobian.Data[j*cols+i] = c
		}
		s.ws.Tick(20 * rows)
	}
	f.Factor(s.ws, &s.ws.Temp, &jacobian, rows, cols, 0, nil)
	return norms
}

// refine is Gauss-Newton on the roots. It returns the distance of the best
// iterate, how much of that rounding the roots can explain, and their condition.
func (s *structure[T]) refine() (distance, floor, condition float64) {
	if distance = s.measure(); math.IsInf(distance, 1) {
		return distance, 0, 0
	}
	mark := s.ws.Temp.Mark()
	defer s.ws.Temp.Release(mark)
	var f qr.QR[complex128]
	var norms []float64
	best, step := slices.Clone(s.values), make([]complex128, len(s.values)+1)
	previous, misses := math.Inf(1), 0
	for range maxSteps {
		if previous > 1e-9 {
			s.ws.Temp.Release(mark)
			norms = s.factor(&f)
			floor = scalar.Eps * poly.Norm(norms) * math.Sqrt(float64(len(norms)))
		}
		if explained := f.Solve(step, s.residual); misses == 0 && explained < 1e-6*distance {
			break
		}
		var size float64
		for i := range s.values {
			change := scalar.Scale(step[i], 1/norms[i])
			s.values[i] += s.values[i] * change
			size = max(size, scalar.Abs(change))
		}
		s.symmetrize(best)
		if d := s.measure(); d <= max(distance, floor) {
			distance, misses = d, 0
			copy(best, s.values)
		} else if misses++; misses == maxMisses || math.IsInf(d, 1) {
			break
		}
		if size < 1e-14 || size < 1e-9 && size > previous/2 {
			break
		}
		previous = size
	}
	s.values = best
	reach := make([]float64, len(best))
	f.InverseRowNorms(reach)
	for i, r := range reach {
		condition = max(condition, r/norms[i])
	}
	return distance, floor, condition
}

// symmetrize keeps the roots of real data real or paired, as they are in pattern.
func (s *structure[T]) symmetrize(pattern []complex128) {
	for i := 0; i < len(pattern) && !scalar.IsComplex[T](); i++ {
		if imag(pattern[i]) == 0 {
			s.values[i] = complex(real(s.values[i]), 0)
			continue
		}
		s.values[i] += (cmplx.Conj(s.values[i+1]) - s.values[i]) / 2
		s.values[i+1] = cmplx.Conj(s.values[i])
		i++
	}
}
