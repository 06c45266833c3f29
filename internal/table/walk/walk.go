// Package walk has the two routes for class numbers in a narrow range. For D < −4, L(χ_D, 0) = h(D) is
// the number of reduced quadratic forms of discriminant D (Section 7 of the paper). One walk over the
// quadratic forms counts them for W consecutive D near −X, in about X/6 + W·√X/6 steps and with
// little memory. For a large X, a search in each class group is faster (groups.go).
package walk

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// Name is the route's.
const Name route.Name = "a walk over the reduced quadratic forms"

const (
	maxSize      = 1 << 36 // of D; beyond it a search in each class group is always faster
	perCheck     = 2e-6    // seconds
	integerBytes = 8       // a count, and the list of fundamental D
)

// Plan takes the head of a span of weight 1, within so many bytes.
func Plan(j job.Job, rest route.Span, budget float64) route.Plan {
	if rest.K != 1 || rest.High > maxSize {
		return route.Plan{}
	}
	// A walk takes enough integers to outweigh its start.
	grain := max(min(16*arith.Isqrt(rest.High), 1<<21, uint64(budget)/uint64(integerBytes*j.Threads)), 1<<12)
	s := rest.Head(grain * uint64(32*j.Threads))
	grain = min(grain, route.CeilDiv(s.Width(), uint64(j.Threads))) // or a thread would be idle
	return route.Plan{
		Span: s, Name: Name, Grain: grain, RowShare: 1,
		Cost: job.Cost{
			Seconds: float64(s.Width())/float64(grain)*classno.RangeSeconds(s.High, grain) + s.Rows()*perCheck,
			Bytes:   float64(grain) * float64(integerBytes*j.Threads),
		},
		Details: func() string { return "each count is checked in the class group" },
		Run:     func(job.Job, *route.Arena) (route.Values, error) { return count, nil },
	}
}

func count(j job.Job, part route.Span) (route.Reader, error) {
	counts := make([]uint32, part.Width())
	return func(d arith.Discriminant, value *big.Int) error {
		h := uint64(counts[d.Abs()-part.Low])
		value.SetUint64(h)
		return classno.Check(d, h, 1)
	}, classno.Range(j, counts, part.Low)
}
