package table

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestManyWeightsOfALargeDiscriminant(t *testing.T) {
	for _, modulus := range []int64{0, 10, 7} {
		for d, of := range map[arith.Discriminant]Function{1e9 + 1: LValues, -1e9 - 3: LValues, 1e9 + 9: Zeta} {
			request, table := newRequest(job.Auto), Range{Of: of, From: d, To: d + 3, KFrom: 1, KTo: 24, Shards: 1}
			if request.Bernoulli = d < 0; modulus != 0 {
				request.Modulus = big.NewInt(modulus)
			}
			if stages, _ := newRun(request, table).schedule(table.part()); !strings.Contains(stages[0].columns.Details, "moments") {
				t.Errorf("%+v modulo %d does not go by moments", table, modulus)
			}
			want, wantErr := collect(request, func(r *run) { r.Method = eval.Brackets }, table)
			got, err := collect(request, usual, table)
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || len(want) == 0 || !slices.EqualFunc(got, want, sameRow) {
				t.Errorf("%+v modulo %d: %d rows and %v, want %d rows and %v", table, modulus, len(got), err, len(want), wantErr)
			}
		}
	}
}
