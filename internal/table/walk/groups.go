package walk

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// Groups is the name of the route that searches the class group of each D. The D share the sieve that
// finds them, and the tables of χ_D(p).
const Groups route.Name = "a search in each class group"

const (
	maxGroupsSize = 1e15 // of D; beyond it the sieve saves little, and its primes take much memory
	// Seconds for each prime of the sieve: to list it, and to mark one part of a piece.
	perListedPrime, perMarkingPrime = 25e-9, 4e-9
)

// GroupsPlan takes the head of a span of weight 1, within so many bytes. With grh, every class number assumes the GRH.
func GroupsPlan(j job.Job, rest route.Span, budget float64, grh bool) route.Plan {
	if rest.K != 1 || rest.High > maxGroupsSize {
		return route.Plan{}
	}
	// A piece is short enough to have one cost for all its D, and lies on one side of SearchFrom.
	s := rest.Head(max(rest.High/8, 1<<12))
	if s.High > classno.SearchFrom {
		s.Low, grh = max(s.Low, classno.SearchFrom+1), true
	}
	root, threads := arith.Isqrt(s.High)+2, uint64(j.Threads)
	parts := threads * route.CeilDiv(s.Width(), threads*max(root/2048, 256))
	primes, each := 1.2*float64(root)/math.Log(float64(root)), classno.Cost(s.At(0), grh)
	bytes := 8*primes + float64(threads)*each.Bytes
	if bytes > budget {
		return route.Plan{}
	}
	return route.Plan{
		Span: s, Name: Groups, Grain: route.CeilDiv(s.Width(), parts), RowShare: 1,
		Cost: job.Cost{
			Seconds: s.Rows()*each.Seconds + primes*(perListedPrime+float64(parts)*perMarkingPrime),
			Bytes:   bytes,
		},
		Details: func() string {
			if grh {
				return "each is checked in its group, and " + classno.Assumption
			}
			return "each is then proved, with no hypothesis, by a bound on the number of reduced forms"
		},
		Run: func(job.Job, *route.Arena) (route.Values, error) {
			return func(j job.Job, _ route.Span) (route.Reader, error) {
				return func(d arith.Discriminant, value *big.Int) error {
					h, err := classno.Find(j.Quiet(), d, grh)
					value.SetUint64(h)
					return err
				}, nil
			}, nil
		},
	}
}
