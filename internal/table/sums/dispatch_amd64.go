//go:build !purego

package sums

import "github.com/quadl/quadl/internal/job"

// addWindows is addWindowsPortable on a resolved kernel, for one or more rising shifts.
func addWindows(kernel job.Kernel, dst *[window]uint64, src []uint64, start int, shifts []int32) {
	_, _ = src[start-int(shifts[0])+window-1], src[start-int(shifts[len(shifts)-1])] // the assembly checks no bounds
	switch kernel {
	case job.IFMA:
		addWindowsAVX512(dst, &src[0], start, &shifts[0], len(shifts))
	case job.AVX2:
		addWindowsAVX2(dst, &src[0], start, &shifts[0], len(shifts))
	default:
		addWindowsPortable(dst, src, start, shifts)
	}
}
