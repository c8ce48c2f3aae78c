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

// store writes f to a buffer of the caller's, which may be nil, and pads it with zeros.
func store[T core.Number](buffer []complex128, f []T) {
	if buffer == nil {
		return
	}
	switch f := any(f).(type) {
	case []complex128:
		copy(buffer, f)
	case []float64:
		for i, c := range f {
			buffer[i] = complex(c, 0)
		}
	}
	clear(buffer[len(f):])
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
