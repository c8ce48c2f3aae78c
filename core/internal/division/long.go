package division

import (
	"math"
	"slices"

	"uvgcd/core/internal/fourier"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A long is a quotient that would cost QR too much. It holds u and p times the
// powers of two that bring their largest coefficients near 1.
type long[T scalar.Number] struct {
	spectral
	p              []scalar.Wide // p̂
	uScale, pScale float64
	uNorm, pNorm   float64
}

const (
	// QR is the faster while the shorter factor has at most so many coefficients.
	shortFactor = 128
	// It also takes what costs it only so many multiply-adds, some 30 ms, since it suits graded data better.
	smallCost = 1 << 27
	// Under weights that span more, the transforms' errors would show in the least coefficients.
	weightRange = 0x1p40
	// A step of conjugate gradients costs as much as so many of QR's multiply-adds for each row.
	stepCost = 512
	// Most take tens of steps, but noise through a low-pass filter of 5000 taps takes some 700.
	mostSteps = 2000
	// The transforms take up to about so many numbers for each row.
	longNumbers = 96
)

// divide sets v to minimize the weighted norm of a·v - c, by QR or by transforms. Where the
// cheaper one fails, it tries the other. It leaves the scales, and any transforms, in ws.Temp.
func (s *system[T]) divide(v []T) {
	rows, shorter, window := int64(len(s.c)), int64(min(len(s.a), len(v))), int64(min(len(s.a)+qr.BlockRows-1, len(v)))
	bytes, steps, isShort := int64(8*scalar.Width[T]()), mostSteps, false
	if s.ws.Fits(bytes * (rows*window + int64(len(v))*shorter/2)) { // QR needs more still
		steps = int(min(mostSteps, window*window/stepCost))
		isShort = shorter <= shortFactor || float64(rows*window)*float64(window) <= smallCost
	}
	if !isShort {
		if s.long = s.solveLong(v, steps); s.long != nil {
			s.scales = work.Raw[float64](&s.ws.Temp, len(v))
			poly.Fill(s.scales, 1)
			return
		}
	}
	if s.solve(v) || !isShort || !s.ws.Fits(bytes*rows*longNumbers) {
		return
	}
	// The matrix is singular in doubles, so v may be so large that its rounding swamps the fit.
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	other, r := work.Raw[T](&s.ws.Temp, len(v)), work.Raw[T](&s.ws.Temp, len(s.c))
	if s.solveLong(other, steps) != nil && !(s.distance(r, v) <= s.distance(r, other)) {
		copy(v, other)
	}
}

// solveLong sets v by transforms, or returns nil.
func (s *system[T]) solveLong(v []T, steps int) *long[T] {
	mark, l := s.ws.Temp.Mark(), new(long[T])
	if slices.Max(s.weight) <= weightRange*slices.Min(s.weight) && l.fit(s.ws, v, s.c, s.a, s.weight, steps) {
		return l
	}
	s.ws.Temp.Release(mark)
	return nil
}

// fit reports whether it found v, with so many steps for unequal weights.
func (l *long[T]) fit(ws *work.Space, v, p, u []T, weight []float64, steps int) bool {
	temp, size := &ws.Temp, fourier.Size(len(p)+1)
	l.spectral = spectral{ws: ws, n: len(v), size: size, skew: fourier.NewSkew(ws, size, !scalar.IsComplex[T]())}
	l.uScale, l.pScale = math.Ldexp(1, -poly.Exponent(u)), math.Ldexp(1, -poly.Exponent(p))
	l.uNorm, l.pNorm = l.uScale*poly.Norm(u), l.pScale*poly.Norm(p)
	l.u, l.p = l.spectrum(u, l.uScale), l.spectrum(p, l.pScale)
	defer temp.Release(temp.Mark())
	x := work.Raw[scalar.Wide](temp, len(v))
	if !l.start(x, l.p) {
		return false
	}
	if least := slices.Min(weight); least < slices.Max(weight) {
		w := newReweighting[T](&l.spectral, weight, least, steps)
		if !w.solve(x, l.p, scalar.Eps*l.pScale*poly.WeightedNorm(p, weight)/least) {
			return false
		}
	}
	narrow(v, x, l.uScale/l.pScale)
	return true
}

// widen returns f·scale at the start of room.
func widen[T scalar.Number](room []scalar.Wide, f []T, scale float64) []scalar.Wide {
	for j, c := range f {
		room[j] = scalar.Widen(scalar.Scale(c, scale))
	}
	return room[:len(f)]
}

// narrow fills dst from f·scale.
func narrow[T scalar.Number](dst []T, f []scalar.Wide, scale float64) {
	for j := range dst {
		dst[j] = scalar.New[T](scale*real(f[j].Hi), scale*imag(f[j].Hi))
	}
}

// spectrum returns that of f·scale, in ws.Temp.
func (l *long[T]) spectrum(f []T, scale float64) []scalar.Wide {
	spectrum := work.Raw[scalar.Wide](&l.ws.Temp, l.skew.Bins(l.size))
	defer l.ws.Temp.Release(l.ws.Temp.Mark())
	room := l.room()
	copy(spectrum, l.skew.Forward(room, widen(room, f, scale)))
	return spectrum
}

// misfit sets r to u·v - p, with 0 for each part that is lost in the transforms' errors.
func (l *long[T]) misfit(r, v []T) {
	defer l.ws.Temp.Release(l.ws.Temp.Mark())
	room := l.room()
	x := widen(room, v, l.pScale/l.uScale)
	noise := fourier.SkewError * (l.uNorm*poly.WideNorm(x) + l.pNorm) / l.pScale
	l.residual(room, x, l.p)
	l.skew.Inverse(room)
	narrow(r, room, -1/l.pScale)
	parts := scalar.Doubles(r)
	for j, c := range parts {
		if math.Abs(c) <= noise {
			parts[j] = 0
		}
	}
}
