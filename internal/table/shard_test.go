package table

import (
	"math"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/job"
)

func TestShardsJoinToTheWhole(t *testing.T) {
	request := newRequest(job.Auto)
	for _, table := range []Range{
		{From: -3000, To: 2000, KFrom: 1, KTo: 6}, {From: 1, To: 5, KFrom: 2, KTo: 30},
		{From: -9, To: -3, KFrom: 3, KTo: 3}, {From: 1, To: 100, KFrom: 3, KTo: 3},
	} {
		whole, err := collect(request, usual, table)
		if err != nil {
			t.Fatal(err)
		}
		for _, table.Shards = range []int{2, 3, 17} {
			var joined []Row
			for table.Shard = range table.Shards {
				rows, err := collect(request, usual, table)
				if joined = append(joined, rows...); err != nil {
					t.Fatal(err)
				}
			}
			if !slices.EqualFunc(joined, whole, sameRow) {
				t.Errorf("%+v: the parts have %d rows, the whole has %d", table, len(joined), len(whole))
			}
		}
	}
}

func TestShardsCostTheSame(t *testing.T) {
	for _, table := range []Range{
		{From: 1, To: 1e9, KFrom: 4, KTo: 4}, {From: -1e18, To: 1e18, KFrom: 1, KTo: 3000},
		{From: 1e18 - 1e4, To: 1e18, KFrom: 2, KTo: 2}, {From: -1e6, To: -1, KFrom: 2, KTo: 40},
	} {
		table.Shards = 1
		whole := table.part().cost()
		table.Shards = 7
		for table.Shard = range table.Shards {
			if share := 7 * table.part().cost() / whole; math.Abs(share-1) > 0.01 {
				t.Errorf("%+v has %v of its share", table, share)
			}
		}
	}
}
