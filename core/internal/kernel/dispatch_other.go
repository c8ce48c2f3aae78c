//go:build (!amd64 && !arm64) || purego

package kernel

// Supported returns the sets that this processor runs, slowest first.
func Supported() []Set { return []Set{Portable} }
