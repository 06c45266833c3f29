package generate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Verify reports every fault that it finds in a database. The file must be sound for SQLite, and hold
// the required systems and all that its runs were asked for. Each row must match its own hash, and
// the manifest's if that is not nil, and give the right value at discriminants not used to solve it.
func (g Generator) Verify(path string, required []store.Key, manifest *Manifest) (rows int, err error) {
	p, err := openPart(g, path)
	if err != nil {
		return 0, err
	}
	defer p.db.Close()

	var problems []error
	p.requests.Add(requestsFor(required, true))
	if gaps := gapsIn(p.requests, p.rows.has); len(gaps) > 0 {
		problems = append(problems, fault.Check("it lacks %s: %s; add them with gencoeffs", Count(len(gaps), "system"), ListKeys(gaps)))
	}
	if manifest != nil {
		if err := manifest.compare(p.rows); err != nil {
			problems = append(problems, err)
		}
		if unlisted := slices.DeleteFunc(p.rows.keys(), manifest.rows.has); len(unlisted) > 0 {
			g.Explain("%s has no hash to compare for %d of the %s", manifest.path, len(unlisted), Count(len(p.rows), "row"))
		}
	}

	var found findings
	var tasks []task
	for _, key := range slices.Backward(p.rows.keys()) {
		cost := 1e5 + float64(sturm.Estimate(key.K, key.Family).Bytes) // a row's overhead, in bytes read
		tasks = append(tasks, task{cost, readingMemory(key), func(j job.Job) error {
			c, err := p.db.Read(key.K, key.Family)
			if err == nil {
				err = sturm.Verify(j, c)
			}
			return found.record(j, key, err)
		}})
	}
	if err := g.schedule(tasks); err != nil {
		return 0, err
	}
	problems = append(problems, found.sorted()...)
	if len(problems) > 0 {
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
