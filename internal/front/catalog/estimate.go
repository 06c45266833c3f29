package catalog

import (
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
)

const (
	probes      = 1024 // points that are asked whether they have a row
	samples     = 32   // rows that are estimated
	skipSeconds = 2e-6 // to find out whether a point has a row
	rowSeconds  = 5e-6 // to hand a row to a worker and write it in its place

	hopelessSeconds = 1e6 // an estimate beyond this need not be refined
)

// admit refuses a grid whose rows, each done by answer, would take too long in all. Otherwise it
// changes the call so that no row is refused for its time.
func (g grid) admit(c *Call, answer func(Call, Arguments) error) error {
	if err := g.validate(); err != nil {
		return err
	}
	cost, err := g.estimate(*c, answer)
	if err != nil {
		return err
	}
	j := c.Job()
	c.Force = true
	return j.Admit(cost)
}

// estimate is the time of a grid, from that of a sample of its rows. Each of those is run as far as
// its own estimate. If they are all refused in the same words, the cause is not in any one row, and
// it is returned. Memory is left to the rows, each of which waits for its share.
func (g grid) estimate(c Call, answer func(Call, Arguments) error) (job.Cost, error) {
	rows, count := g.probe()
	sample := rows
	if len(rows) > samples {
		sample = make([]Arguments, samples)
		for i := range sample { // in steps of 13/32, so that the first few are spread too
			sample[i] = rows[(13*i%samples*2+1)*len(rows)/(2*samples)]
		}
	}
	c.Progress, c.Explain, c.Note, c.Out, c.Encoder = nil, nil, func(string) {}, io.Discard, unseen{}
	var refusal error
	seconds, n, alike := 0.0, 0, 0
	for ; n < len(sample) && (n < 3 || seconds/float64(n)*count < hopelessSeconds); n++ {
		seconds += job.Estimate(c.Ctx, func(ctx context.Context) error {
			trial := c
			trial.Ctx = ctx
			err := answer(trial, sample[n])
			if errors.Is(err, quadl.ErrInput) && (refusal == nil || err.Error() == refusal.Error()) {
				refusal, alike = err, alike+1
			}
			return err
		}).Seconds
	}
	if n > 1 && alike == n {
		return job.Cost{}, refusal
	}
	return job.Cost{Seconds: count*(rowSeconds+seconds/float64(max(n, 1))) + skipSeconds*g.size()}, nil
}

// unseen is the Encoder of trial rows. A quick row may end before it reaches its estimate, and must then
// leave no trace.
type unseen struct{}

func (unseen) Write(job.Job, io.Writer, Arguments, result.Result) error { return nil }

func (unseen) Append(dst []byte, _, _ int64, _ *big.Rat) []byte { return dst }

func (unseen) Frame(int64) *Frame {
	return &Frame{AppendKey: func(dst []byte, _ int64) []byte { return dst }}
}

// probe gives rows from all over a grid, in the order of its slowest axis, and about how many rows
// the grid has in all.
func (g grid) probe() (rows []Arguments, count float64) {
	if g.size() <= probes {
		for _, row := range g.rows() {
			rows = append(rows, row)
		}
		return rows, float64(len(rows))
	}
	random := rand.New(rand.NewPCG(1, 1)) // even steps could fall in step with a congruence
	for probe := range probes {
		point := g.first()
		for _, i := range g.axes {
			share := random.Float64()
			if i == g.axes[len(g.axes)-1] {
				share = (float64(probe) + share) / probes
			}
			point[i].N = min(point[i].N+int64(share*length(g.request[i])), g.request[i].Last)
		}
		if g.hasRow(point) {
			rows = append(rows, point)
		}
	}
	return rows, float64(len(rows)) / probes * g.size()
}
