package generate

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/store"
)

func listed(t *testing.T, path string) *Manifest {
	t.Helper()
	m, err := ReadManifest(path)
	must(t, err)
	return m
}

func TestRecordGrowsByRangesAndSurvivesInterruption(t *testing.T) {
	list, g := newPath(t), generator(t)
	var solved atomic.Int64
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	g.Finished = func(Report) {
		if solved.Add(1) == 10 {
			cancel()
		}
	}
	interrupted := g
	interrupted.Job = g.WithContext(ctx).WithThreads(2)
	if _, err := interrupted.Record(list, keysOf(t, Selection{Full, 7, 12, nil})); !errors.Is(err, context.Canceled) {
		t.Fatalf("an interrupted run returned %v", err)
	}
	if got := len(listed(t, list).rows); got != int(solved.Load()) {
		t.Errorf("%d hashes are listed for %d solved systems", got, solved.Load())
	}
	for _, s := range []Selection{{Full, 5, 12, nil}, upTo(6)} {
		_, err := g.Record(list, keysOf(t, s))
		must(t, err)
	}
	if want := content(t, built(t, upTo(12), Shard{})); !maps.Equal(listed(t, list).rows, want) || int(solved.Load()) != len(want) {
		t.Errorf("after solving %d systems, the list is not that of the %d rows", solved.Load(), len(want))
	}
	wantFiles(t, list, list)

	thesis := []byte("my thesis\n")
	must(t, os.WriteFile(list, thesis, 0o644))
	_, err := g.Record(list, keysOf(t, upTo(2)))
	wantError(t, err, "line 1")
	if !bytes.Equal(read(t, list), thesis) {
		t.Error("a foreign file was changed")
	}
}

func TestSampleTakesLargeSystemsInTurn(t *testing.T) {
	m, g := &Manifest{"list", rowSet{}}, generator(t)
	for i, key := range keysOf(t, upTo(500)) {
		m.rows[key] = store.Entry{SHA256: [32]byte{byte(37 * i), byte(i >> 8)}}
	}
	costliest := store.Key{K: 499, Family: forms.Family{N: 7, E: -1}}
	seen := map[store.Key]bool{}
	for day := 20000; day < 20030; day++ {
		sample, err := g.Sample(m, keysOf(t, Whole(Full)), day, 3)
		must(t, err)
		for _, key := range sample {
			if seen[key] || !m.rows.has(key) || Release.includes(key) || 30*shardCost(key) < shardCost(costliest) {
				t.Errorf("day %d has %v", day, key)
			}
			seen[key] = true
		}
	}
	if len(seen) != 90 {
		t.Errorf("%d systems in 30 days", len(seen))
	}
	few := keysOf(t, Selection{Full, 2, 2, nil})
	if sample, err := g.Sample(m, few, 7, 99); err != nil || !slices.Equal(sample, few) {
		t.Errorf("of a short list: got %v, %v", sample, err)
	}
	_, err := g.Sample(m, keysOf(t, Selection{Full, 600, 601, nil}), 0, 1)
	wantError(t, err, "lists none")
}

func TestRecheckNamesAChangedHash(t *testing.T) {
	m, keys := listed(t, "../../artifacts/manifest.tsv"), keysOf(t, Selection{Full, 100, 100, nil})
	must(t, generator(t).Recheck(m, keys))
	key := store.Key{K: 100, Family: forms.Family{N: 8}}
	entry := m.rows[key]
	entry.SHA256[31] ^= 1
	m.rows[key] = entry
	wantError(t, generator(t).Recheck(m, keys), "differs", "1 row: (k = 100, N = 8)")
}
