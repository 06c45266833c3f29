package eval

import (
	"fmt"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

func (q *query) describeFormula(f formula) {
	if f.source == stored {
		q.explain("formula: %v from %s", f, q.db.Path())
	} else {
		q.explain("formula: %v", f)
	}
	shape := f.shape()
	q.explain("values of s: %d; columns: %d", sieve.Inside(f.family.Index(q.d), shape.N).Len, shape.Columns)
	switch {
	case f.source == closedForm, f.family.N == forms.T:
		q.explain("status: this formula is checked numerically, not proved")
	case f.family.N == 4, q.k == 1:
		q.explain("status: this formula is a theorem of the paper")
	default:
		q.explain("status: this formula is a conjecture of the paper")
	}
}

func describeKernel(kernel residue.Kernel, threads int) string {
	name := map[residue.Kernel]string{
		residue.IFMA: "vector kernel ifma (AVX-512 IFMA)", residue.AVX2: "vector kernel avx2", residue.Portable: "portable kernel",
	}[kernel]
	return fmt.Sprintf("%s; threads: %d", name, threads)
}
