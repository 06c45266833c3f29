package bigmath

import (
	"sync/atomic"

	"github.com/quadl/quadl/internal/job"
)

// Much long arithmetic is done deep in code that knows no job, such as package crt. This file says
// which kernel and threads that arithmetic takes.

var (
	limit atomic.Pointer[Engine]
	// holds counts, for each kernel, the running calls that have asked for it.
	holds [job.Portable + 1]atomic.Int32
)

func init() { Limit(job.Auto, 1) }

// Limit sets, for the whole process, the fastest DefaultKernel, and the threads on which
// AppendDecimal may write one long number. A command calls it with what the user asked for.
func Limit(kernel job.Kernel, threads int) {
	limit.Store(&Engine{Kernel: kernel.Resolve(), Threads: job.Threads(threads)})
}

// Hold keeps the DefaultKernel from being faster than this one, until release is called.
func Hold(kernel job.Kernel) (release func()) {
	holds[kernel].Add(1)
	return func() { holds[kernel].Add(-1) }
}

// DefaultKernel is that of all arithmetic that is given none: the slowest that Limit or Hold asks for.
func DefaultKernel() job.Kernel {
	kernel, fastest := job.Portable, limit.Load().Kernel
	for kernel > fastest && holds[kernel].Load() == 0 {
		kernel--
	}
	return kernel
}

func (e Engine) kernel() job.Kernel {
	if e.Kernel == job.Auto {
		return DefaultKernel()
	}
	return e.Kernel
}
