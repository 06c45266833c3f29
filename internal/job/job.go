// Package job carries what every long computation needs, whatever it computes: cancellation,
// threads, the kernel, a way to report progress and choices, and the limits on time and memory.
// No value depends on any of these.
package job

import (
	"context"
	"fmt"
)

// A Job is passed by value, and a stage changes its own copy. Make one with New.
type Job struct {
	context.Context // cancels the job

	Threads int    // at least 1
	Kernel  Kernel // one that can run here, never Auto
	Force   bool   // Admit accepts over an hour
	Digits  int    // the caller will round each value to so many digits, or 0; see Printing

	admitted bool              // its whole cost has been accepted
	lease    *lease            // its place in the memory that jobs share; nil outside Share
	explain  func(line string) // nil if no one listens
	meter    *meter            // likewise
}

// New returns a silent job on all cores, with the fastest kernel.
func New(ctx context.Context) Job {
	return Job{Context: ctx, Threads: Threads(0), Kernel: Auto.Resolve()}
}

// WithContext is the job, cancelled by ctx instead.
func (j Job) WithContext(ctx context.Context) Job {
	j.Context = ctx
	return j
}

// WithThreads is the job on at most n threads, or on all cores if n is 0.
func (j Job) WithThreads(n int) Job {
	j.Threads = Threads(n)
	return j
}

// WithKernel is the job on a kernel, or on the next slower one that can run here.
func (j Job) WithKernel(k Kernel) Job {
	j.Kernel = k.Resolve()
	return j
}

// WithExplain is the job that tells its choices to explain, which may be nil.
func (j Job) WithExplain(explain func(line string)) Job {
	j.explain = explain
	return j
}

// Quiet is the job for side work, which neither explains itself nor counts as progress.
func (j Job) Quiet() Job {
	j.explain, j.meter = nil, nil
	return j
}

// Explains reports whether anyone reads Explain's lines, so that they are worth preparing.
func (j Job) Explains() bool { return j.explain != nil }

// Explain tells the user one line of what was chosen, and why. A stage does so before it starts.
func (j Job) Explain(format string, args ...any) {
	if j.explain != nil {
		j.explain(fmt.Sprintf(format, args...))
	}
}

// Means names the kernel and the threads, for Explain.
func (j Job) Means() string {
	kernel := "vector kernel " + j.Kernel.String()
	switch j.Kernel {
	case IFMA:
		kernel += " (AVX-512 IFMA)"
	case Portable:
		kernel = "portable kernel"
	}
	return fmt.Sprintf("%s; threads: %d", kernel, j.Threads)
}

// For runs task(worker, i) for 0 ≤ i < count on workers numbered below j.Threads, as For does.
func (j Job) For(count int, task func(worker, i int) error) error {
	return For(j.Context, j.Threads, count, task)
}
