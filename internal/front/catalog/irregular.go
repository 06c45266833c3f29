package catalog

import (
	"io"
	"math"
	"strconv"
	"sync"

	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
)

var irregular = &Function{
	Name: "irregular", Title: "irregular pairs",
	Usage: "the k < p for which the odd prime p divides the numerator of L(χ_D, 1−k)",
	Help: `Prints D, p and k for each such k whose parity fits D, and nothing if p is regular for χ_D.
Either argument may be a range A..B.

Examples:
  query irregular 1 37                  1 37 32, as 37 divides the Bernoulli number B_32
  query irregular -4 3..100             the pairs of the Euler numbers
  query irregular 1 3..10^4 --summary   how many p have each number of pairs, beside Poisson's law`,
	Parameters: []Parameter{discriminant, prime},
	Options:    fromLValues(field),
	Returns:    result.Counts{},
	Columns:    []notation.Key{{Name: "k"}},
	Value: func(c Call, a Arguments) (result.Result, error) {
		weights, err := c.Evaluator.Irregular(c.Ctx, a[0].N, a[1].N, c.Options)
		return result.Counts(weights), err
	},
	HasRow: func(s Settings, a Arguments) bool {
		return (!a[1].FromRange || a[1].N > 2 && isPrime(a[1])) && takesD(s, a[0])
	},
	Rows: "a range takes the odd primes p and the fundamental D",
}

var irregularSummary = &Function{
	Name: "irregular_summary", Title: "irregular pairs", VariantOf: irregular, Switches: []string{"summary"},
	Usage:      "print how many p of a range have each number of pairs, beside Poisson's law with mean 1/2",
	Parameters: []Parameter{discriminant, whole(prime)},
	Options:    irregular.Options,
	Returns:    result.Summary{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		tally := new(pairTally)
		c.Encoder, c.Out = tally, io.Discard
		c.Refuse = refuseWhole
		err := irregular.Answer(c, a)
		return tally.summary(), err
	},
}

// A pairTally is an Encoder that writes nothing. It counts the primes by their number of pairs.
type pairTally struct {
	Encoder // nil: only a table calls Append
	sync.Mutex
	primes []int // at i, how many have i pairs
	total  float64
}

func (t *pairTally) Write(_ job.Job, _ io.Writer, _ Arguments, r result.Result) error {
	t.Lock()
	defer t.Unlock()
	pairs := len(r.(result.Counts))
	for len(t.primes) <= pairs {
		t.primes = append(t.primes, 0)
	}
	t.primes[pairs]++
	t.total++
	return nil
}

func (t *pairTally) summary() result.Summary {
	t.Lock()
	defer t.Unlock()
	s := result.Summary{Columns: []notation.Key{{Name: "pairs"}, {Name: "count"}, {Name: "observed"}, {Name: "predicted"}}}
	poisson := math.Exp(-0.5)
	for pairs, count := range t.primes {
		s.Rows = append(s.Rows, []string{strconv.Itoa(pairs), strconv.Itoa(count), result.Share(float64(count), t.total), result.Share(poisson, 1)})
		poisson /= 2 * float64(pairs+1)
	}
	return s
}
