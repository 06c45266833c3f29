package table

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// The ranges start at 0 or far out, and little memory cuts some into several blocks.
func TestCohenRowsAreTheirSingleValues(t *testing.T) {
	random, trials := rand.New(rand.NewPCG(15, 16)), 12
	if testing.Short() {
		trials = 3
	}
	for trial := range trials {
		k, request := arith.Weight(1+trial*5%12), newRequest(job.Auto)
		from := arith.Discriminant(random.Int64N(1 << (8 * (trial % 4))))
		table := Range{Of: Cohen, From: from, To: from + 5000 + arith.Discriminant(random.IntN(20_000)), KFrom: k, KTo: k}
		if trial%5 == 2 {
			request.Modulus = big.NewInt(1e9 + 7)
		}
		rows, err := collect(request, func(r *run) { r.limits.Bytes = float64(int(1e5) << (trial % 3 * 3)) }, table)
		if err != nil || len(rows) != int(table.To-from)+1 {
			t.Fatalf("%+v: %d rows, %v", table, len(rows), err)
		}
		for i, row := range rows {
			n := int64(from) + int64(i)
			if n%144 != 0 && n%(37*37) != 0 && random.IntN(50) != 0 {
				continue
			}
			if want, err := request.Cohen(k, n); err != nil || int64(row.D) != n || want.Cmp(row.Value) != 0 {
				t.Fatalf("%+v: H(%d, %d) is %v, %v, but the row is %v", table, k, n, want, err, row)
			}
		}
	}
}

func TestAWrongCohenBlockFailsItsCheck(t *testing.T) {
	r := newRun(newRequest(job.Auto), Range{Shards: 1})
	block := newCohenBlock(r.Request, 3, 5000, 1)
	block.reset(1, 5000)
	block.put(4896, big.NewInt(1))
	if err := (cohenRows{r, 3, 1, 5000}).check(r.Job, block); !errors.Is(err, fault.ErrCheck) {
		t.Errorf("got %v", err)
	}
}
