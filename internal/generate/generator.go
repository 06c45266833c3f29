// Package generate builds, joins and checks databases of the coefficients c_j of the paper's
// Section 6. It decides which systems to solve, in what order and where to keep them; package sturm
// solves each. All the systems up to a weight k take about k^5 word operations and k^4 bits.
// docs/database.md is its manual.
package generate

import "github.com/quadl/quadl/internal/job"

// A Generator runs the commands of gencoeffs. Its job's Explain gets the notes for the user, and its
// progress is weighted by cost. Planned and Finished are never nil.
type Generator struct {
	job.Job
	Memory   int64        // bytes for the systems that are solved at the same time
	Planned  func(Plan)   // called before solving starts, while nothing else runs
	Finished func(Report) // called for each system that is solved or checked, from any goroutine
}

// New returns a Generator that may take three quarters of the memory allowed.
func New(j job.Job) Generator {
	return Generator{Job: j, Memory: max(job.Memory()/4*3, 1), Planned: func(Plan) {}, Finished: func(Report) {}}
}
