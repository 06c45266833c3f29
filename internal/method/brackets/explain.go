package brackets

import (
	"github.com/quadl/quadl/internal/num/sieve"
)

func (q query) describeFormula(f formula) {
	if f.source == stored {
		q.Explain("formula: %v from %s", f, q.db.Path())
	} else {
		q.Explain("formula: %v", f)
	}
	shape := f.shape()
	q.Explain("values of s: %d; columns: %d", sieve.Inside(f.family.Index(q.d), shape.N).Len, shape.Columns)
	if f.source == closedForm || q.k == 1 {
		q.Explain("status: proved; the proof is not refereed (docs/status.md)")
	} else {
		q.Explain("status: proved at each k where the rows have full rank, as every solve tests; the proof is not refereed (docs/status.md)")
	}
}
