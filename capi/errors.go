package main

// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"fmt"

	"uvgcd/core"
)

// The kinds of core.Error that only a C caller can cause.
var (
	errNull       = errors.New("NULL pointer")
	errStructSize = errors.New("wrong struct size")
)

var statuses = map[error]C.uvgcd_status{
	errNull:              C.UVGCD_ERROR_NULL,
	errStructSize:        C.UVGCD_ERROR_STRUCT_SIZE,
	core.ErrEmpty:        C.UVGCD_ERROR_EMPTY,
	core.ErrNotFinite:    C.UVGCD_ERROR_NOT_FINITE,
	core.ErrZero:         C.UVGCD_ERROR_ZERO,
	core.ErrTolerance:    C.UVGCD_ERROR_TOLERANCE,
	core.ErrDegree:       C.UVGCD_ERROR_DEGREE,
	core.ErrWeights:      C.UVGCD_ERROR_WEIGHTS,
	core.ErrOption:       C.UVGCD_ERROR_OPTION,
	core.ErrTooLarge:     C.UVGCD_ERROR_TOO_LARGE,
	core.ErrMemory:       C.UVGCD_ERROR_MEMORY,
	core.ErrRange:        C.UVGCD_ERROR_RANGE,
	core.ErrNotDivisible: C.UVGCD_ERROR_NOT_DIVISIBLE,
	core.ErrSyntax:       C.UVGCD_ERROR_SYNTAX,
	core.ErrShape:        C.UVGCD_ERROR_INTERNAL, // the counts that C gives always fit together
	core.ErrInternal:     C.UVGCD_ERROR_INTERNAL,
}

func refuse(kind error, poly int, reason string) error {
	return &core.Error{Kind: kind, Poly: poly, Index: -1, Reason: reason}
}

// An itemError is the first failure in a batch.
type itemError struct {
	item  int
	cause error
}

func (e itemError) Error() string { return fmt.Sprintf("item %d: %v", e.item, e.cause) }

func statusOf(err error) C.uvgcd_status {
	switch e := err.(type) {
	case nil:
		return C.UVGCD_OK
	case *core.Error:
		return statuses[e.Kind]
	case itemError:
		return C.UVGCD_ERROR_BATCH
	}
	if errors.Is(err, context.Canceled) {
		return C.UVGCD_ERROR_INTERRUPTED
	}
	return C.UVGCD_ERROR_INTERNAL
}

func describe(err error) C.uvgcd_error {
	out := C.uvgcd_error{item: -1, polynomial: -1, index: -1}
	if err == nil {
		return out
	}
	message := err.Error()
	if statusOf(err) == C.UVGCD_ERROR_INTERRUPTED {
		message = C.GoString(C.uvgcd_strerror(C.UVGCD_ERROR_INTERRUPTED))
	}
	reason := message
	if e, ok := err.(itemError); ok {
		out.item, err = C.ptrdiff_t(e.item), e.cause
	}
	if e, ok := err.(*core.Error); ok {
		out.polynomial, out.index, reason = C.ptrdiff_t(e.Poly), C.ptrdiff_t(e.Index), e.Reason
	}
	copy(view[byte](&out.message[0], len(out.message)-1), message)
	copy(view[byte](&out.reason[0], len(out.reason)-1), reason)
	return out
}
