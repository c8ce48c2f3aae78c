package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"uvgcd/core"
)

// view returns n elements of the caller's memory, or nil for NULL.
func view[E, P any](p *P, n int) []E {
	if p == nil {
		return nil
	}
	return unsafe.Slice((*E)(unsafe.Pointer(p)), n)
}

// set stores a value, unless the caller does not want it.
func set[E any](p *E, value E) {
	if p != nil {
		*p = value
	}
}

// An array is numbers in the caller's memory, real or complex. It may be NULL.
type array struct {
	start  *C.double
	isReal bool
}

// numbersOf returns count numbers from the given one on. T must be the array's own type.
func numbersOf[T core.Number](a array, from, count int) []T {
	if a.start == nil {
		return nil
	}
	return view[T](a.start, from+count)[from:]
}

// store writes f to an array from the given number on, and pads it with zeros to fill the room.
// A real array gets only real numbers.
func store[T core.Number](a array, from, room int, f []T) {
	if a.start == nil {
		return
	}
	if reals, ok := any(f).([]float64); ok && !a.isReal {
		out := numbersOf[complex128](a, from, room)
		for i, c := range reals {
			out[i] = complex(c, 0)
		}
		clear(out[len(f):])
		return
	}
	out := numbersOf[T](a, from, room)
	copy(out, f)
	clear(out[len(f):])
}

// storeCounts is store for counts.
func storeCounts(buffer []C.size_t, counts []int) {
	if buffer == nil {
		return
	}
	for i, count := range counts {
		buffer[i] = C.size_t(count)
	}
	clear(buffer[len(counts):])
}

// The caller's structs start with their size in bytes. An older one is a prefix of ours.

const sizeField = int(unsafe.Sizeof(C.size_t(0)))

func declaredSize[S any](s *S) C.size_t { return *(*C.size_t)(unsafe.Pointer(s)) }

// The sizes that the structs had in 1.0.
const (
	firstOptionsSize = unsafe.Offsetof(C.uvgcd_options{}.interval)
	firstInfoSize    = unsafe.Offsetof(C.uvgcd_info{}.verdict)
	firstErrorSize   = unsafe.Sizeof(C.uvgcd_error{})
)

// Those of the options in 1.1 and 1.2.
var laterOptionsSizes = [...]uintptr{unsafe.Offsetof(C.uvgcd_options{}.text), unsafe.Offsetof(C.uvgcd_options{}.precisions)}

// knownSize reports whether a struct is today's, or holds one or more whole fields of its first version.
func knownSize[S any](s *S, first uintptr) bool {
	size := declaredSize(s)
	return size == C.size_t(unsafe.Sizeof(*s)) || size > C.size_t(sizeField) && size <= C.size_t(first) && int(size)%sizeField == 0
}

func readSized[S any](ours, theirs *S) {
	size := int(declaredSize(theirs))
	copy(view[byte](ours, size), view[byte](theirs, size))
}

func writeSized[S any](theirs *S, ours S) {
	size := int(declaredSize(theirs))
	copy(view[byte](theirs, size)[sizeField:], view[byte](&ours, size)[sizeField:])
}
