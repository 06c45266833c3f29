//go:build !amd64 || purego

package sums

import "github.com/quadl/quadl/internal/job"

func addWindows(_ job.Kernel, dst *[window]uint64, src []uint64, start int, shifts []int32) {
	addWindowsPortable(dst, src, start, shifts)
}
