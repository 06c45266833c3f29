package generate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Verify checks a file's structure; that it holds what its runs were asked for and the required
// systems; its hashes against the manifest, unless that is nil; and of every row, the hash and
// the formula at a discriminant that was not used to solve it. It reports every fault it finds.
func Verify(ctx context.Context, path string, required []store.Key, manifest *Manifest, o Options) (rows int, err error) {
	o = o.WithDefaults()
	p, err := openPart(ctx, path)
	if err != nil {
		return 0, err
	}
	defer p.db.Close()

	var problems []error
	p.requests.Add(requestsFor(required, true))
	if gaps := gapsIn(p.requests, p.rows.has); len(gaps) > 0 {
		problems = append(problems, fault.Check("it lacks %s: %s; add them with gencoeffs", Count(len(gaps), "system"), listKeys(gaps)))
	}
	if manifest != nil {
		problems = append(problems, manifest.compare(p.rows)...)
	}

	var found findings
	var tasks []task
	for _, key := range slices.Backward(p.rows.keys()) {
		cost := 1e5 + float64(sturm.Estimate(key.K, key.Family).Bytes)
		tasks = append(tasks, task{cost, readingMemory(key), func(ctx context.Context, so sturm.Options) error {
			c, err := p.db.Read(key.K, key.Family)
			if err == nil {
				err = sturm.VerifyWith(ctx, c, so)
			}
			return found.record(ctx, key, err)
		}})
	}
	if err := schedule(ctx, tasks, o); err != nil {
		return 0, err
	}
	if problems = append(problems, found.sorted()...); len(problems) > 0 {
		return 0, fmt.Errorf("%s fails verification:\n%w", path, errors.Join(problems...))
	}
	return len(p.rows), nil
}

// findings collects the failures of tasks that should not stop one another.
type findings struct {
	mutex    sync.Mutex
	failures map[store.Key]error
}

// record keeps a failure, and returns an error only if the whole job was cancelled.
func (f *findings) record(ctx context.Context, key store.Key, failure error) error {
	if failure == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.failures == nil {
		f.failures = map[store.Key]error{}
	}
	f.failures[key] = failure
	return nil
}

func (f *findings) sorted() []error {
	var list []error
	for _, key := range slices.SortedFunc(maps.Keys(f.failures), store.Key.Compare) {
		list = append(list, f.failures[key])
	}
	return list
}
