package core

import (
	"errors"
	"fmt"

	"uvgcd/core/internal/bernstein"
	"uvgcd/core/internal/exact"
	"uvgcd/core/internal/gcd"
	"uvgcd/core/internal/lcm"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/work"
)

// The kinds of [Error], for errors.Is.
var (
	ErrEmpty     = errors.New("no coefficients, or too few polynomials")
	ErrNotFinite = errors.New("a coefficient is NaN or infinite")
	ErrZero      = errors.New("the zero polynomial is not allowed here")
	ErrTolerance = errors.New("invalid tolerance")
	ErrDegree    = errors.New("invalid or unreachable degree")
	ErrWeights   = errors.New("invalid weights")
	ErrOption    = errors.New("invalid option")
	ErrTooLarge  = errors.New("too many coefficients or polynomials")
	ErrMemory    = errors.New("over the memory budget")
	ErrRange     = errors.New("out of the range of double precision")
	ErrInternal  = errors.New("internal error")

	ErrNotDivisible = errors.New("the GCD does not divide the right-hand side")
	ErrSyntax       = errors.New("a coefficient is no number of the kind expected")
	ErrShape        = errors.New("a model's matrices do not fit together")
)

// Error is every error of this package but those of a Context.
type Error struct {
	Kind  error // one of the Err variables
	Poly  int   // which polynomial is at fault, counted from 0, or -1
	Index int   // which of its coefficients, or -1
	// Reason completes a sentence whose subject is that polynomial or
	// coefficient, as in "is NaN". With no Poly it is a whole sentence.
	Reason string

	entry string // names the place where that is in a model, whose arrays count as polynomials, row by row
}

func (e *Error) Error() string {
	switch {
	case e.entry != "":
		return e.entry + " " + e.Reason
	case e.Index >= 0:
		return fmt.Sprintf("coefficient %d of polynomial %d %s", e.Index, e.Poly, e.Reason)
	case e.Poly >= 0:
		return fmt.Sprintf("polynomial %d %s", e.Poly, e.Reason)
	}
	return e.Reason
}

// Unwrap returns the Kind.
func (e *Error) Unwrap() error { return e.Kind }

func errorAt(kind error, poly, index int, format string, args ...any) error {
	return &Error{Kind: kind, Poly: poly, Index: index, Reason: fmt.Sprintf(format, args...)}
}

func errorf(kind error, format string, args ...any) error {
	return errorAt(kind, -1, -1, format, args...)
}

// errEntry is the error for an entry of a model that is NaN or infinite.
func errEntry(entry string, array, index int, fault string) error {
	return &Error{ErrNotFinite, array, index, "is " + fault, entry}
}

// explain returns the error for a panic that ended a computation.
func explain(failure any) error {
	abort, ok := failure.(work.Abort)
	switch {
	case !ok:
		return errorf(ErrInternal, "internal error, which is a bug in uvgcd: %v", failure)
	case errors.As(abort.Err, new(work.OverBudget)):
		return errorf(ErrMemory, "%v; raise the memory limit, or for noisy data the tolerance", abort.Err)
	case errors.Is(abort.Err, problem.ErrRange) || errors.As(abort.Err, new(exact.RangeError)):
		return errorf(ErrRange, "%v", abort.Err)
	case errors.Is(abort.Err, bernstein.ErrTooLong):
		return errorf(ErrTooLarge, "%v", abort.Err)
	case errors.Is(abort.Err, lcm.ErrTooLong):
		return errLCMTooLong()
	case errors.Is(abort.Err, lcm.ErrVanishes):
		return errorf(ErrTolerance, "%v", abort.Err)
	case errors.Is(abort.Err, gcd.ErrNoFit):
		return errorf(ErrDegree, "%v", abort.Err)
	}
	return abort.Err
}
